from typing import Any
from uuid import UUID

from django.http import HttpResponse
from rest_framework.request import Request

from ptportal import storage
from ptportal.accounts.actors import caller
from ptportal.appeals import actions, queries
from ptportal.appeals.forms import AppealAnswerForm, AppealForm, CorrectiveActionForm
from ptportal.appeals.models import Appeal, CorrectiveAction
from ptportal.pages.downloads import download
from ptportal.refusals import NotFound
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import PARTICIPANT, Routes, shape, text
from ptportal.results.forms import ResultKeyForm
from ptportal.rounds.actions.enrolment import require_own
from ptportal.rounds.api.lifecycle import participation_in
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import access_to, coordinator_access

routes = Routes("After publication", "rounds/<str:code>/")
AppealShape = shape(
    "Appeal",
    Appeal,
    "key kind about text evidence_name created_at status answer decided_at",
    participant=text("participation.code"),
)
ActionShape = shape("CorrectiveAction", CorrectiveAction, "sample measurand technique cause action done_on")
ONE = "appeals/<uuid:appeal_key>/"


class KeyedActionForm(ResultKeyForm, CorrectiveActionForm):
    """For a program, which has no page that says which result is meant."""


def _own(request: Request, code: str) -> Participation:
    participation = participation_in(request, code)
    require_own(participation, caller(request))
    return participation


@routes.listing(
    "appeals/", "appeals", "Appeals: all for a coordinator, else your own", of=AppealShape, filters={"status": "status"}
)
def appeals(request: Request, code: str) -> Any:
    return queries.visible_appeals(access_to(caller(request), code)).order_by("pk")


@routes.post(
    "appeals/",
    "appeals",
    "Ask for a correction, or appeal",
    body=AppealForm,
    example={"kind": "correction", "about": "Fe", "text": "The printout says 1.04."},
    gives=AppealShape,
    status=201,
    query=[PARTICIPANT],
)
def lodge(request: Request, code: str) -> Appeal:
    return actions.lodge_appeal(_own(request, code), **cleaned(request, AppealForm()), actor=caller(request))


@routes.get(ONE + "evidence/", "evidence", "Its evidence", gives="application/octet-stream")
def evidence(request: Request, code: str, appeal_key: UUID) -> HttpResponse:
    appeal = queries.get_appeal(access_to(caller(request), code), appeal_key)
    if not appeal.evidence_digest:
        raise NotFound
    return download(storage.load(appeal.evidence_digest), appeal.evidence_name)


@routes.post(
    ONE + "answer/",
    "appeal-answer",
    "Decide it",
    body=AppealAnswerForm,
    example={"status": "upheld", "answer": "Agreed."},
    gives=AppealShape,
)
def answer(request: Request, code: str, appeal_key: UUID) -> Appeal:
    appeal = queries.get_appeal(coordinator_access(caller(request), code), appeal_key)
    actions.answer_appeal(appeal, **cleaned(request, AppealAnswerForm()), actor=caller(request))
    return appeal


@routes.listing(
    "corrective-actions/", "corrective-actions", "Causes and corrective actions", of=ActionShape, query=[PARTICIPANT]
)
def corrective_actions(request: Request, code: str) -> Any:
    return participation_in(request, code).corrective_actions.all()


@routes.put(
    "corrective-actions/",
    "corrective-actions",
    "Record one against a signal",
    body=KeyedActionForm,
    example={"measurand": "Fe", "cause": "Old standards", "action": "Calibrated anew"},
    gives=ActionShape,
    query=[PARTICIPANT],
)
def record(request: Request, code: str) -> CorrectiveAction:
    return actions.record_corrective_action(
        _own(request, code), **cleaned(request, KeyedActionForm()), actor=caller(request)
    )


urlpatterns = routes.patterns()
