from typing import Any

from django.db.models import Prefetch
from rest_framework import serializers
from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.programmes.queries import get_programme
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes, shape, text
from ptportal.rounds.actions import lifecycle
from ptportal.rounds.actions.starting import start_round
from ptportal.rounds.forms import DeadlineForm, NewRoundForm, PlanForm, RoundForm, RulesForm
from ptportal.rounds.models import Notice, Participation, Round
from ptportal.rounds.queries import access_to, coordinator_access, own_participations, visible_rounds
from ptportal.techniques.api import TechniqueShape

routes = Routes("Rounds")
ONE = "rounds/<str:code>/"
SUMMARY = "code title material scheme status deadline time_zone published_version"
PUBLIC_PLAN = "instructions matrix preparation checks methods apply_by dispatch_on report_by"
Asked = shape(
    "AskedMeasurand",
    sample=text(),
    measurand=text("name"),
    unit=text(),
    plausible_min=text(),
    plausible_max=text(),
    decimals=text(),
)


class OwnCodes(serializers.ListField):
    def __init__(self) -> None:
        about = "The codes under which the caller takes part."
        super().__init__(child=serializers.CharField(), source="own", read_only=True, help_text=about)

    def to_representation(self, data: Any) -> list[Any]:
        return [participation.code for participation in data]


RoundSummary = shape("Round", Round, SUMMARY, programme=text(), your_codes=OwnCodes())
RoundDetail = shape(
    "RoundDetail",
    Round,
    f"{SUMMARY} {PUBLIC_PLAN} preparations calibrations replicates technique_required attachment_required accepts_late "
    "announced remind_days closes_itself samples_each preliminary_version",
    programme=text(),
    your_codes=OwnCodes(),
    measurands=Asked(many=True, source="asked"),
    techniques=TechniqueShape(many=True),
)
Plan = shape("Plan", Round, " ".join(PlanForm.base_fields))


def coordinated(request: Request, code: str) -> Round:
    return coordinator_access(caller(request), code).round


def participation_in(request: Request, code: str) -> Participation:
    return access_to(caller(request), code).participation(request.GET.get("participant"))


@routes.listing(
    "rounds/",
    "rounds",
    "The rounds that you coordinate or take part in",
    of=RoundSummary,
    filters={"status": "status", "scheme": "scheme", "programme": "programme__name"},
)
def rounds(request: Request) -> Any:
    own = Prefetch("participations", own_participations(caller(request)), "own")
    return visible_rounds(caller(request)).prefetch_related(own).order_by("pk")


@routes.get(ONE, "round", "A round, with what it asks for", gives=RoundDetail)
def detail(request: Request, code: str) -> Round:
    access = access_to(caller(request), code)
    vars(access.round).update(own=access.own, asked=access.measurands())
    return access.round


@routes.post(
    "programmes/<int:programme_id>/rounds/",
    "programme-rounds",
    "Start a round, blank or as a copy",
    body=NewRoundForm,
    example={"code": "SOIL-1", "title": "Metals in soil", "material": "Soil", "deadline": "2099-01-31T17:00:00Z"},
    gives=RoundDetail,
    status=201,
)
def create(request: Request, programme_id: int) -> Round:
    programme = get_programme(caller(request), programme_id)
    round = start_round(programme, **cleaned(request, NewRoundForm(programme=programme)), actor=caller(request))
    return detail(request, round.code)


@routes.patch(
    ONE,
    "round",
    "Change its details or deadline",
    body=RoundForm,
    example={"instructions": "Dry the sample first."},
    gives=RoundDetail,
)
def update(request: Request, code: str) -> Round:
    round = coordinated(request, code)
    kept = vars(round) | {"deadline": round.deadline and round.deadline.isoformat()}
    lifecycle.update_round(round, **cleaned(request, RoundForm(), kept), actor=caller(request))
    return detail(request, code)


@routes.delete(ONE, "round", "Delete a draft")
def delete(request: Request, code: str) -> None:
    lifecycle.delete_draft(coordinated(request, code), actor=caller(request))


@routes.get(ONE + "plan/", "plan", "The whole plan", gives=Plan)
def plan(request: Request, code: str) -> Round:
    return coordinated(request, code)


@routes.patch(
    ONE + "plan/",
    "plan",
    "Change the plan, or announce the round",
    body=PlanForm,
    example={"announced": True, "apply_by": "2099-01-01"},
    gives=Plan,
)
def update_plan(request: Request, code: str) -> Round:
    round = coordinated(request, code)
    lifecycle.update_round(round, **cleaned(request, PlanForm(), vars(round)), actor=caller(request))
    return coordinated(request, code)


@routes.patch(
    ONE + "rules/",
    "rules",
    "Change the rules for results",
    body=RulesForm,
    example={"accepts_late": True},
    gives=RoundDetail,
)
def update_rules(request: Request, code: str) -> Round:
    round = coordinated(request, code)
    lifecycle.update_round(round, **cleaned(request, RulesForm(), RulesForm.initial_for(round)), actor=caller(request))
    return detail(request, code)


@routes.post(ONE + "open/", "open", "Open the round", gives=RoundDetail)
def open_round(request: Request, code: str) -> Round:
    lifecycle.open_round(coordinated(request, code), actor=caller(request))
    return detail(request, code)


@routes.post(
    ONE + "reopen/",
    "reopen",
    "Take results again",
    body=DeadlineForm,
    example={"deadline": "2099-02-28T17:00:00Z"},
    gives=RoundDetail,
)
def reopen(request: Request, code: str) -> Round:
    round = coordinated(request, code)
    lifecycle.reopen_round(round, **cleaned(request, DeadlineForm(zone=round.time_zone)), actor=caller(request))
    return detail(request, code)


@routes.listing(ONE + "notices/", "notices", "The changes since it opened", of=shape("Notice", Notice, "at text"))
def notices(request: Request, code: str) -> Any:
    return access_to(caller(request), code).round.notices.order_by("pk")
