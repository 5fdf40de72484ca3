from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request

from evaluation.rounds import DECISION_FLAGS, RESULT_KEY
from evaluation.tables.definitions import DECISIONS
from evaluation.tables.sources import records_table
from ptportal.accounts.actors import caller
from ptportal.jobs.queries import newest_job
from ptportal.rest.bodies import cleaned, filled
from ptportal.rest.routes import Routes, shape, text, texts
from ptportal.rounds.actions.definition import choose_assigned
from ptportal.rounds.api.definition import Count, Definition, definitions
from ptportal.rounds.api.lifecycle import coordinated
from ptportal.rounds.method_forms import MethodForm
from ptportal.rounds.queries import coordinator_access
from ptportal.scoring import actions, trials
from ptportal.scoring.api.versions import JobShape
from ptportal.scoring.forms import AssignmentForm, HoldOutForm
from ptportal.scoring.models import Decision, Evaluation, Trial
from ptportal.scoring.queries import get_evaluation
from ptportal.scoring.review import close_pairs_in, concerns, item_warnings, items_outcome

routes = Routes("Review", "rounds/<str:code>/")
DecisionShape = shape("Decision", Decision, "id sample measurand participant technique flag reason")
TrialShape = shape("Trial", Trial, "id scheme options created_at outcome", job=JobShape(allow_null=True))
ClosePair = shape(
    "ClosePair",
    first=text(),
    second=text(),
    chance=serializers.FloatField(),
    **{name: serializers.IntegerField() for name in ("common", "alike", "identical")},
)
ItemChecks = shape(
    "ItemChecks",
    warnings=texts(),
    **{name: serializers.ListField(child=serializers.DictField()) for name in ("homogeneity", "stability")},
)


class NewDecisionSerializer(serializers.Serializer):
    sample = serializers.CharField(required=False, allow_blank=True)
    measurand = serializers.CharField()
    participant = serializers.CharField()
    technique = serializers.CharField(required=False, allow_blank=True)
    flag = serializers.ChoiceField(DECISION_FLAGS)
    reason = serializers.CharField()


def _newest(request: Request, code: str) -> Evaluation:
    return get_evaluation(coordinator_access(caller(request), code), newest=True)


@routes.listing(
    "decisions/",
    "decisions",
    "The decisions on results",
    of=DecisionShape,
    filters={name: name for name in (*RESULT_KEY, "flag")},
)
def decisions(request: Request, code: str) -> Any:
    return coordinated(request, code).decisions.all()


@routes.post(
    "decisions/",
    "decisions",
    "Leave a result out of the statistics",
    body=NewDecisionSerializer,
    example={"participant": "K482", "measurand": "Fe", "flag": "excluded", "reason": "Wrong sample"},
    gives=DecisionShape,
    status=201,
)
def decide(request: Request, code: str) -> Decision:
    round = coordinated(request, code)
    (made,) = actions.decide(round, records_table([request.data], "", DECISIONS), actor=caller(request))
    return round.decisions.get(**{name: getattr(made, name) for name in RESULT_KEY})


@routes.delete("decisions/<int:decision_id>/", "decision", "Withdraw a decision")
def withdraw(request: Request, code: str, decision_id: int) -> None:
    actions.withdraw_decision(coordinated(request, code), decision_id, actor=caller(request))


@routes.post(
    "hold-out/",
    "hold-out",
    "Hold a technique's results out, to compare them",
    body=HoldOutForm,
    example={"technique": "1.2", "reason": "A cross-check"},
    gives=Count,
)
def hold_out(request: Request, code: str) -> Any:
    return {
        "count": actions.hold_out_technique(
            coordinated(request, code), **cleaned(request, HoldOutForm()), actor=caller(request)
        )
    }


@routes.put(
    "definitions/<int:measurand_id>/assigned/",
    "assigned",
    "Choose the assigned value",
    body=AssignmentForm,
    example={"source": "median", "reason": "Two groups of results"},
    gives=Definition,
)
def assign(request: Request, code: str, measurand_id: int) -> Any:
    measurand = get_object_or_404(definitions(request, code), pk=measurand_id)
    choose_assigned(
        measurand.round, measurand.definition().key, **cleaned(request, AssignmentForm()), actor=caller(request)
    )
    return definitions(request, code).get(pk=measurand_id)


@routes.listing(
    "concerns/",
    "concerns",
    "The measurands that may need a decision",
    of=shape("Concern", sample=text(), measurand=text(), concern=text()),
)
def needing_a_decision(request: Request, code: str) -> Any:
    return [{**subject.row, "concern": why} for subject, why in concerns(_newest(request, code))]


@routes.listing("close-pairs/", "close-pairs", "The pairs whose results agree too well", of=ClosePair)
def close_pairs(request: Request, code: str) -> Any:
    return close_pairs_in(_newest(request, code))


@routes.get(
    "item-checks/", "item-checks", "Homogeneity and stability as they stand, also before closing", gives=ItemChecks
)
def item_checks(request: Request, code: str) -> Any:
    outcome = items_outcome(coordinated(request, code))
    return {**outcome.tables, "warnings": item_warnings(outcome)}


@routes.post(
    "trials/",
    "trials",
    "Try another method beside the round's own",
    body=MethodForm,
    example={"scheme": "iso20612"},
    gives=TrialShape,
    status=202,
)
def try_method(request: Request, code: str) -> Any:
    round, form = coordinated(request, code), filled(request, MethodForm())
    made = trials.try_method(round, scheme=form.cleaned_data["scheme"], options=form.options(), actor=caller(request))
    return trial(request, code, made.pk)


@routes.get("trials/<int:trial_id>/", "trial", "What the other method would change", gives=TrialShape)
def trial(request: Request, code: str, trial_id: int) -> Any:
    """`outcome` is null until the job is done. To adopt the method, PUT it to `method/` and evaluate again."""
    found = trials.get_trial(coordinator_access(caller(request), code), trial_id)
    return vars(found) | {"job": newest_job(trials.TRIAL_JOB, trial_id)}
