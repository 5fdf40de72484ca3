from django.urls import path

from ptportal.dashboards import views

urlpatterns = [
    path("", views.home, name="home"),
    path("programmes/<int:programme_id>/", views.programme, name="programme"),
    path("rounds/<str:code>/", views.overview, name="round"),
    path("rounds/<str:code>/dashboard/", views.dashboard, name="dashboard"),
    path("rounds/<str:code>/dashboard/z-scores.svg", views.chart, name="dashboard-chart"),
]
