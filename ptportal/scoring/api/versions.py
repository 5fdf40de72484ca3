from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

from evaluation.tables.definitions import LONGEST_REASON
from ptportal.accounts.actors import caller
from ptportal.jobs.models import Job
from ptportal.refusals import NotFound
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import VERSION, Routes, shape, text
from ptportal.rounds.api.lifecycle import RoundDetail, coordinated, detail
from ptportal.rounds.models import Round
from ptportal.rounds.queries import access_to, coordinator_access
from ptportal.scoring import actions, queries
from ptportal.scoring.forms import ReleaseForm
from ptportal.scoring.models import Evaluation

routes = Routes("Evaluation", "rounds/<str:code>/")
JobShape = shape("Job", Job, "status percent error created_at finished_at")
Version = shape("Evaluation", Evaluation, "version created_at published_at reason scheme options engine_version counts")
Change = shape(
    "ChangedSignal",
    **{name: text() for name in ("sample", "measurand", "participant", "technique")},
    **{f"{name}_{side}": text() for name in ("reported", "signal") for side in ("before", "after")},
    **{f"score_{side}": serializers.FloatField(allow_null=True) for side in ("before", "after")},
)


class PublishSerializer(serializers.Serializer):
    reason = serializers.CharField(
        required=False, allow_blank=True, max_length=LONGEST_REASON, help_text="Needed for an amendment."
    )
    authorised_by = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="For the documents. Default: your e-mail address."
    )
    version = serializers.IntegerField(required=False, help_text="Refuse unless this is the newest version.")


@routes.post("close/", "close", "Close the round and have it evaluated", gives=RoundDetail, status=202)
def close(request: Request, code: str) -> Round:
    actions.close_round(coordinated(request, code), actor=caller(request))
    return detail(request, code)


@routes.post("evaluate/", "evaluate", "Evaluate again, or retry a failed job", gives=RoundDetail, status=202)
def evaluate(request: Request, code: str) -> Round:
    actions.request_evaluation(coordinated(request, code), actor=caller(request))
    return detail(request, code)


@routes.get("job/", "job", "The progress of the newest evaluation, or why it failed", gives=JobShape)
def job(request: Request, code: str) -> Job:
    if found := queries.evaluation_job(coordinator_access(caller(request), code)):
        return found
    raise NotFound


@routes.post(
    "release/", "release", "Release preliminary scores", body=ReleaseForm, example={"version": 1}, gives=RoundDetail
)
def release(request: Request, code: str) -> Round:
    actions.release_preliminary(coordinated(request, code), **cleaned(request, ReleaseForm()), actor=caller(request))
    return detail(request, code)


@routes.post(
    "publish/",
    "publish",
    "Publish the newest evaluation",
    body=PublishSerializer,
    example={"reason": "One result is corrected."},
    gives=RoundDetail,
)
def publish(request: Request, code: str) -> Round:
    """409 if the inputs have changed since it was made."""
    round, body = coordinated(request, code), PublishSerializer(data=request.data)
    body.is_valid(raise_exception=True)
    actions.publish(round, **body.validated_data, actor=caller(request))
    return detail(request, code)


@routes.listing("evaluations/", "evaluations", "Every version; for a participant, the published ones", of=Version)
def evaluations(request: Request, code: str) -> Any:
    return queries.visible_evaluations(access_to(caller(request), code)).order_by("version")


@routes.listing(
    "changes/",
    "changes",
    "The signals that an amendment changes",
    of=Change,
    filters={"participant": "participant"},
    query=[VERSION],
)
def changes(request: Request, code: str) -> Any:
    return queries.changes_in(queries.get_evaluation(access_to(caller(request), code), request.GET.get("version")))
