from django.urls import path

from ptportal.privacy import views

urlpatterns = [
    path("laboratories/<int:laboratory_id>/data/", views.export, name="laboratory-export"),
    path("laboratories/<int:laboratory_id>/erase/", views.erase, name="laboratory-erase"),
]
