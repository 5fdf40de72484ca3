from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

from evaluation.explanation import reasons, workings
from evaluation.hints.wording import hints_of
from ptportal.accounts.actors import caller
from ptportal.rest.routes import PARTICIPANT, VERSION, Routes, shape, text, texts
from ptportal.rounds.queries import access_to
from ptportal.scoring.api.tables import row_fields
from ptportal.scoring.outcomes import outcome_of, score_rows
from ptportal.scoring.queries import evaluation_for_dashboard

routes = Routes("Result tables", "rounds/<str:code>/")
OwnScore = shape(
    "OwnScore",
    **row_fields("scores"),
    version=serializers.IntegerField(),
    preliminary=serializers.BooleanField(),
    unit=text(),
    **{name: serializers.FloatField(allow_null=True) for name in ("assigned", "assigned_u", "sigma_pt")},
    workings=texts(),
    reasons=texts(),
    advice=text(),
)


@routes.listing(
    "dashboard/",
    "dashboard",
    "Your own scores, each worked out; also preliminary ones",
    of=OwnScore,
    filters={"measurand": "measurand", "signal": "signal"},
    query=[PARTICIPANT, VERSION],
)
def dashboard(request: Request, code: str) -> Any:
    access = access_to(caller(request), code)
    participation = access.participation(request.GET.get("participant"))
    version, rows = evaluation_for_dashboard(access, request.GET.get("version")), []
    for row in score_rows(version, participant=participation.code):
        if not (version.published_at or access.coordinates):
            row.update(hint="", hint_detail="")
        subject = outcome_of(version).subject_of(row)
        explained = {
            "workings": [f"{step.symbol} = {step.numbers} = {step.result}" for step in workings(row, subject)],
            "reasons": [f"{question} {answer}" for question, answer in reasons(row, subject)],
            "advice": " ".join(hint.advice for hint in hints_of([row])),
        }
        rows.append(
            {**subject.row, **row, **explained, "version": version.version, "preliminary": not version.published_at}
        )
    return rows


urlpatterns = routes.patterns()
