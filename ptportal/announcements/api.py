from typing import Any
from uuid import UUID

from rest_framework import serializers
from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.announcements import actions, queries
from ptportal.announcements.forms import ApplicationAnswerForm, ApplicationForm, InvitationsForm
from ptportal.announcements.invitations import invite_from_table
from ptportal.announcements.models import Application
from ptportal.laboratories.api import LaboratoryShape
from ptportal.rest.bodies import cleaned, filled
from ptportal.rest.routes import Routes, shape, text, texts
from ptportal.rounds.api.definition import Count
from ptportal.rounds.api.lifecycle import PUBLIC_PLAN, SUMMARY, coordinated
from ptportal.rounds.method_words import criteria_words
from ptportal.rounds.models import Round
from ptportal.rounds.queries import coordinator_access

routes = Routes("Joining a round")
Announcement = shape(
    "Announcement", Round, f"{SUMMARY} {PUBLIC_PLAN}", programme=text(), takes_applications=serializers.BooleanField()
)
Announced = shape(
    "AnnouncedRound",
    round=Announcement(),
    measurands=texts(),
    criteria=serializers.DictField(child=serializers.CharField()),
    countries=serializers.DictField(child=serializers.IntegerField()),
)
ApplicationShape = shape(
    "Application",
    Application,
    "key message created_at status answer decided_at",
    round=text(),
    laboratory=LaboratoryShape(),
)
IN_ROUND = "rounds/<str:code>/"


@routes.listing(
    "announcements/",
    "announcements",
    "The announced rounds",
    of=Announcement,
    filters={"status": "status"},
    public=True,
)
def announcements(request: Request) -> Any:
    return queries.announced_rounds().order_by("pk")


@routes.get(
    "announcements/<str:code>/", "announcement", "One, with its criteria and countries", gives=Announced, public=True
)
def announcement(request: Request, code: str) -> Any:
    round = queries.get_announced(code)
    countries = dict(queries.laboratories_by_country(queries.announced_rounds().filter(pk=round.pk)))
    criteria = dict(criteria_words(round.scheme, round.options))
    return {"round": round, "measurands": queries.measurand_names(round), "criteria": criteria, "countries": countries}


@routes.post(
    "announcements/<str:code>/apply/",
    "apply",
    "Apply to take part",
    body=ApplicationForm,
    example={"laboratory": 1},
    gives=ApplicationShape,
    status=201,
)
def apply(request: Request, code: str) -> Application:
    return actions.apply_for(
        queries.get_announced(code), **cleaned(request, ApplicationForm(user=caller(request))), actor=caller(request)
    )


@routes.listing(
    "applications/",
    "own-applications",
    "Your laboratories' applications",
    of=ApplicationShape,
    filters={"status": "status"},
)
def own(request: Request) -> Any:
    return queries.own_applications(caller(request)).order_by("pk")


@routes.listing(
    IN_ROUND + "applications/",
    "applications",
    "The applications to a round",
    of=ApplicationShape,
    filters={"status": "status"},
)
def applications(request: Request, code: str) -> Any:
    return queries.applications_to(coordinator_access(caller(request), code)).order_by("pk")


@routes.post(
    IN_ROUND + "applications/<uuid:application_key>/answer/",
    "application-answer",
    "Approve or decline one",
    body=ApplicationAnswerForm,
    example={"status": "approved"},
    gives=ApplicationShape,
)
def answer(request: Request, code: str, application_key: UUID) -> Application:
    application = queries.get_application(coordinator_access(caller(request), code), application_key)
    actions.answer_application(application, **cleaned(request, ApplicationAnswerForm()), actor=caller(request))
    return application


@routes.post(
    IN_ROUND + "invitations/",
    "invitations",
    "Invite laboratories, or link imported codes to them",
    body=InvitationsForm,
    example={"rows": [{"laboratory": "Water laboratory", "email": "water@example.org"}]},
    gives=Count,
)
def invite(request: Request, code: str) -> Any:
    return {
        "count": invite_from_table(
            coordinated(request, code), filled(request, InvitationsForm()).read_table(), actor=caller(request)
        )
    }


urlpatterns = routes.patterns()
