from django.urls import include, path

from ptportal.scoring import trial_views, views

in_round = [
    path("close/", views.close, name="round-close"),
    path("evaluation/", views.evaluation, name="evaluation"),
    path("evaluation/again/", views.evaluate, name="evaluate"),
    path("evaluation/progress/", views.progress, name="evaluation-progress"),
    path("evaluation/publish/", views.publish, name="publish"),
    path("evaluation/measurands/<int:number>/", views.measurand, name="evaluation-measurand"),
    path("evaluation/decisions/<int:decision_id>/withdraw/", views.withdraw_decision, name="decision-withdraw"),
    path("method/trials/new/", trial_views.new, name="method-trial-new"),
    path("method/trials/<int:trial_id>/", trial_views.show, name="method-trial"),
    path("evaluation/participants/", views.participants, name="evaluation-participants"),
    path("evaluation/<slug:name>.<slug:ending>", views.table, name="evaluation-table"),
]
urlpatterns = [path("rounds/<str:code>/", include(in_round))]
