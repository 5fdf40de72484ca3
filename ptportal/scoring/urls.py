from django.urls import include, path

from ptportal.scoring.views import items, review, trials, versions

in_round = [
    path("close/", versions.close, name="round-close"),
    path("evaluation/", versions.evaluation, name="evaluation"),
    path("evaluation/again/", versions.evaluate, name="evaluate"),
    path("evaluation/progress/", versions.progress, name="evaluation-progress"),
    path("items/", items.items, name="items"),
    path("items/readings/", items.upload, name="study-upload"),
    path("items/studies/<int:study_id>/remove/", items.remove, name="study-remove"),
    path("items/budget/", items.budget, name="budget"),
    path("evaluation/hold-out/", items.hold_out, name="hold-out"),
    path("evaluation/revise/<int:position>/", items.ask_to_revise, name="revision-request"),
    path("evaluation/revise/cancel/", items.stop_asking, name="revision-cancel"),
    path("evaluation/review/", review.review, name="review"),
    path("evaluation/agreement/", review.agreement, name="agreement"),
    path("evaluation/release/", review.release, name="release"),
    path("evaluation/publish/", versions.publish, name="publish"),
    path("evaluation/measurands/<int:number>/", versions.measurand, name="evaluation-measurand"),
    path("evaluation/decisions/<int:decision_id>/withdraw/", versions.withdraw_decision, name="decision-withdraw"),
    path("method/trials/new/", trials.new, name="method-trial-new"),
    path("method/trials/<int:trial_id>/", trials.show, name="method-trial"),
    path("evaluation/participants/", versions.participants, name="evaluation-participants"),
    path("evaluation/<slug:name>.<slug:ending>", versions.table, name="evaluation-table"),
]
urlpatterns = [path("rounds/<str:code>/", include(in_round))]
