from django.urls import include, path

from ptportal.dashboards.views import overviews, scores, whole_round

in_round = [
    path("", overviews.overview, name="round"),
    path("dashboard/", scores.dashboard, name="dashboard"),
    path("dashboard/<int:position>/", scores.score, name="score"),
    path("evaluation/charts/<slug:kind>/", whole_round.charts, name="round-charts"),
    path("evaluation/hints/", whole_round.hints, name="round-hints"),
]
urlpatterns = [
    path("", overviews.home, name="home"),
    path("programmes/<int:programme_id>/", overviews.programme, name="programme"),
    path("rounds/<str:code>/", include(in_round)),
]
