from typing import Any

from rest_framework import serializers
from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.laboratories.queries import registered_laboratories
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import PARTICIPANT, Routes, shape, text
from ptportal.rounds.actions import enrolment
from ptportal.rounds.api.lifecycle import coordinated, participation_in
from ptportal.rounds.forms import ConsentForm, DeadlineForm, EnrolForm, WithdrawalForm
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import access_to

routes = Routes("Participants", "rounds/<str:code>/")
Enrolment = shape(
    "Enrolment",
    Participation,
    "laboratory revision submitted_at result_count withdrawal_reason may_be_named",
    participant=text("code"),
    standing=text(help_text="awaited, submitted, late, missing or withdrawn"),
    deadline=serializers.DateTimeField(allow_null=True),
)


@routes.listing(
    "enrolments/",
    "enrolments",
    "Whose each code is: all for a coordinator, else your own",
    of=Enrolment,
    filters={"standing": "standing"},
)
def enrolments(request: Request, code: str) -> Any:
    return access_to(caller(request), code).participations()


@routes.post(
    "enrolments/",
    "enrolments",
    "Enrol laboratories of the programme",
    body=EnrolForm,
    example={"laboratories": [1]},
    gives=shape("Enrolled", enrolments=Enrolment(many=True)),
    status=201,
)
def enrol(request: Request, code: str) -> Any:
    """One that is enrolled already gets a further code."""
    round = coordinated(request, code)
    form = EnrolForm(laboratories=registered_laboratories(caller(request), round.programme), enrolled=set())
    return {"enrolments": enrolment.enrol(round, list(cleaned(request, form)["laboratories"]), actor=caller(request))}


@routes.delete("enrolment/", "enrolment", "Remove a participant that has sent nothing", query=[PARTICIPANT])
def remove(request: Request, code: str) -> None:
    enrolment.remove_participation(participation_in(request, code), actor=caller(request))


@routes.put(
    "enrolment/extension/",
    "extension",
    "Give a participant more time, or with null take that back",
    body=DeadlineForm,
    example={"deadline": "2099-03-01T12:00:00Z"},
    gives=Enrolment,
    query=[PARTICIPANT],
)
def extend(request: Request, code: str) -> Participation:
    form = DeadlineForm(zone=coordinated(request, code).time_zone, required=False)
    enrolment.extend_deadline(participation_in(request, code), **cleaned(request, form), actor=caller(request))
    return participation_in(request, code)


@routes.put(
    "enrolment/withdrawal/",
    "withdrawal",
    "Withdraw from the round",
    body=WithdrawalForm,
    example={"reason": "The instrument is down."},
    gives=Enrolment,
    query=[PARTICIPANT],
)
def withdraw(request: Request, code: str) -> Participation:
    enrolment.set_withdrawn(
        participation_in(request, code), True, **cleaned(request, WithdrawalForm()), actor=caller(request)
    )
    return participation_in(request, code)


@routes.delete("enrolment/withdrawal/", "withdrawal", "Take part again", query=[PARTICIPANT])
def take_part_again(request: Request, code: str) -> None:
    enrolment.set_withdrawn(participation_in(request, code), False, actor=caller(request))


@routes.put(
    "enrolment/consent/",
    "consent",
    "Say whether the report may name your laboratory",
    body=ConsentForm,
    example={"may_be_named": True},
    gives=Enrolment,
    query=[PARTICIPANT],
)
def consent(request: Request, code: str) -> Participation:
    enrolment.consent_to_naming(
        participation_in(request, code), **cleaned(request, ConsentForm()), actor=caller(request)
    )
    return participation_in(request, code)
