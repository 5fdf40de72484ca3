from django.urls import path

from ptportal.programmes import views

urlpatterns = [
    path("set-up/<slug:secret>/", views.set_up, name="set-up"),
    path("programmes/new/", views.create, name="programme-create"),
    path("programmes/<int:programme_id>/edit/", views.edit, name="programme-edit"),
    path("programmes/<int:programme_id>/coordinators/", views.coordinators, name="coordinators"),
    path(
        "programmes/<int:programme_id>/coordinators/<int:user_id>/remove/",
        views.remove_coordinator,
        name="coordinator-remove",
    ),
]
