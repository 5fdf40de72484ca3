from django.urls import include, path

from ptportal.rounds.views import definition, enrolment, lifecycle

in_round = [
    path("edit/", lifecycle.edit, name="round-edit"),
    path("plan/", lifecycle.plan, name="round-plan"),
    path("rules/", lifecycle.rules, name="round-rules"),
    path("participants/extend/", enrolment.extend, name="participant-extend"),
    path("results/withdraw/", enrolment.withdraw, name="participant-withdraw"),
    path("results/return/", enrolment.take_part_again, name="participant-return"),
    path("results/consent/", enrolment.consent, name="participant-consent"),
    path("open/", lifecycle.open_round, name="round-open"),
    path("reopen/", lifecycle.reopen, name="round-reopen"),
    path("delete/", lifecycle.delete, name="round-delete"),
    path("measurands/", definition.measurands, name="measurands"),
    path("measurands/new/", definition.add_measurand, name="measurand-add"),
    path("measurands/import/", definition.import_measurands, name="measurands-import"),
    path("measurands/<int:measurand_id>/", definition.edit_measurand, name="measurand-edit"),
    path("measurands/<int:measurand_id>/remove/", definition.remove_measurand, name="measurand-remove"),
    path("measurands/samples/new/", definition.edit_sample, name="sample-add"),
    path("measurands/samples/<int:sample_id>/", definition.edit_sample, name="sample-edit"),
    path("measurands/samples/<int:sample_id>/remove/", definition.remove_sample, name="sample-remove"),
    path("techniques/", definition.techniques, name="round-techniques"),
    path("method/", definition.method, name="round-method"),
    path("participants/", enrolment.participants, name="participants"),
    path("participants/enrol/", enrolment.enrol, name="enrol"),
    path("participants/remove/", enrolment.remove, name="participant-remove"),
]
urlpatterns = [
    path("programmes/<int:programme_id>/rounds/new/", lifecycle.create, name="round-create"),
    path("rounds/<str:code>/", include(in_round)),
]
