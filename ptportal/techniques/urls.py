from django.urls import path

from ptportal.techniques import views

urlpatterns = [
    path("programmes/<int:programme_id>/techniques/", views.in_programme, name="technique-lists"),
    path("programmes/<int:programme_id>/techniques/new/", views.edit, name="technique-list-create"),
    path("programmes/<int:programme_id>/techniques/<int:list_id>/", views.edit, name="technique-list"),
]
