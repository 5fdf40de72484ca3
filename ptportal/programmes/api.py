from typing import Any

from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.accounts.api import Person
from ptportal.accounts.forms import PersonForm
from ptportal.programmes import actions, queries
from ptportal.programmes.forms import ProgrammeForm
from ptportal.programmes.models import Programme
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes, shape

routes = Routes("Programmes", "programmes/")
ProgrammeShape = shape(
    "Programme", Programme, "id name provider description permanent_codes", coordinators=Person(many=True)
)
ONE = "<int:programme_id>/"


@routes.listing("", "programmes", "The programmes that you coordinate", of=ProgrammeShape)
def programmes(request: Request) -> Any:
    return queries.coordinated_programmes(caller(request)).prefetch_related("coordinators").order_by("pk")


@routes.post(
    "",
    "programmes",
    "Start a programme",
    body=ProgrammeForm,
    example={"name": "Waters"},
    gives=ProgrammeShape,
    status=201,
)
def create(request: Request) -> Programme:
    actions.require_some_programme(caller(request))
    return actions.create_programme(**cleaned(request, ProgrammeForm()), actor=caller(request))


@routes.get(ONE, "programme", "A programme", gives=ProgrammeShape)
def programme(request: Request, programme_id: int) -> Programme:
    return queries.get_programme(caller(request), programme_id)


@routes.patch(
    ONE, "programme", "Change its details", body=ProgrammeForm, example={"permanent_codes": True}, gives=ProgrammeShape
)
def update(request: Request, programme_id: int) -> Programme:
    found = programme(request, programme_id)
    actions.update_programme(found, **cleaned(request, ProgrammeForm(), vars(found)), actor=caller(request))
    return programme(request, programme_id)


@routes.post(
    ONE + "coordinators/",
    "coordinators",
    "Add a coordinator",
    body=PersonForm,
    example={"email": "deputy@example.org"},
    gives=Person,
    status=201,
)
def add_coordinator(request: Request, programme_id: int) -> Any:
    found = programme(request, programme_id)
    return actions.add_coordinator(found, **cleaned(request, PersonForm()), actor=caller(request))


@routes.delete(ONE + "coordinators/<int:user_id>/", "coordinator", "Remove a coordinator")
def remove_coordinator(request: Request, programme_id: int, user_id: int) -> None:
    actions.remove_coordinator(programme(request, programme_id), user_id, actor=caller(request))


urlpatterns = routes.patterns()
