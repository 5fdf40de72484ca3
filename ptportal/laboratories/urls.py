from django.urls import path

from ptportal.laboratories import views

urlpatterns = [
    path("programmes/<int:programme_id>/laboratories/", views.in_programme, name="laboratories"),
    path("programmes/<int:programme_id>/laboratories/new/", views.register, name="laboratory-register"),
    path("laboratories/new/", views.found, name="laboratory-found"),
    path("laboratories/<int:laboratory_id>/", views.detail, name="laboratory"),
    path("laboratories/<int:laboratory_id>/edit/", views.edit, name="laboratory-edit"),
    path("laboratories/<int:laboratory_id>/members/<int:user_id>/remove/", views.remove_member, name="member-remove"),
]
