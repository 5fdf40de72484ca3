from django.urls import path

from ptportal.results import views

urlpatterns = [
    path("rounds/<str:code>/results/", views.submission, name="submission"),
    path("rounds/<str:code>/results/enter/", views.enter, name="results-enter"),
    path("rounds/<str:code>/results/upload/", views.upload, name="results-upload"),
    path("rounds/<str:code>/results/original/", views.original, name="results-original"),
    path("rounds/<str:code>/results/template.csv", views.template, name="results-template"),
]
