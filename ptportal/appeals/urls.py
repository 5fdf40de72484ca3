from django.urls import include, path

from ptportal.appeals import views

in_round = [
    path("", views.appeals, name="appeals"),
    path("new/", views.lodge, name="appeal-new"),
    path("<uuid:appeal_key>/", views.appeal, name="appeal"),
    path("<uuid:appeal_key>/evidence/", views.evidence, name="appeal-evidence"),
]
urlpatterns = [path("rounds/<str:code>/appeals/", include(in_round))]
