from django.urls import path

from ptportal.announcements import views

urlpatterns = [
    path("announcements/", views.announcements, name="announcements"),
    path("announcements/<str:code>/", views.announcement, name="announcement"),
    path("announcements/<str:code>/apply/", views.apply, name="apply"),
    path("rounds/<str:code>/participants/applications/", views.applications, name="applications"),
    path(
        "rounds/<str:code>/participants/applications/<uuid:application_key>/", views.answer, name="application-answer"
    ),
    path("rounds/<str:code>/participants/invite/", views.invite, name="invite"),
]
