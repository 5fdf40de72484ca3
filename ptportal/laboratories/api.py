from typing import Any

from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.accounts.api import Person
from ptportal.accounts.forms import PersonForm
from ptportal.laboratories import actions, queries
from ptportal.laboratories.forms import LaboratoryForm, NewLaboratoryForm
from ptportal.laboratories.models import Laboratory
from ptportal.programmes.queries import get_programme
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes, shape, text

routes = Routes("Laboratories")
LaboratoryShape = shape(
    "Laboratory", Laboratory, "id name institution address time_zone", country=text(), members=Person(many=True)
)
ONE, IN_PROGRAMME = "laboratories/<int:laboratory_id>/", "programmes/<int:programme_id>/laboratories/"
FILTERS = {"name": "name__icontains", "country": "country__iexact"}
EXAMPLE = {"name": "Soil laboratory", "country": "KE", "time_zone": "Africa/Nairobi"}


@routes.listing(
    "laboratories/",
    "laboratories",
    "Your laboratories, and those of your programmes",
    of=LaboratoryShape,
    filters=FILTERS,
)
def laboratories(request: Request) -> Any:
    return queries.visible_laboratories(caller(request)).prefetch_related("members").order_by("pk")


@routes.post(
    "laboratories/",
    "laboratories",
    "Register your own laboratory",
    body=LaboratoryForm,
    example=EXAMPLE,
    gives=LaboratoryShape,
    status=201,
)
def found(request: Request) -> Laboratory:
    return actions.found_laboratory(**cleaned(request, LaboratoryForm()), actor=caller(request))


@routes.listing(
    IN_PROGRAMME, "programme-laboratories", "A programme's laboratories", of=LaboratoryShape, filters=FILTERS
)
def in_programme(request: Request, programme_id: int) -> Any:
    return laboratories(request).filter(programmes=get_programme(caller(request), programme_id))


@routes.post(
    IN_PROGRAMME,
    "programme-laboratories",
    "Register a laboratory",
    body=NewLaboratoryForm,
    example=EXAMPLE | {"email": "lab@example.org"},
    gives=LaboratoryShape,
    status=201,
)
def register(request: Request, programme_id: int) -> Laboratory:
    programme = get_programme(caller(request), programme_id)
    return actions.register_laboratory(programme, **cleaned(request, NewLaboratoryForm()), actor=caller(request))


@routes.get(ONE, "laboratory", "A laboratory", gives=LaboratoryShape)
def laboratory(request: Request, laboratory_id: int) -> Laboratory:
    return queries.get_laboratory(caller(request), laboratory_id)


@routes.patch(
    ONE, "laboratory", "Change its details", body=LaboratoryForm, example={"country": "KE"}, gives=LaboratoryShape
)
def update(request: Request, laboratory_id: int) -> Laboratory:
    known = laboratory(request, laboratory_id)
    actions.update_laboratory(known, **cleaned(request, LaboratoryForm(), vars(known)), actor=caller(request))
    return laboratory(request, laboratory_id)


@routes.post(
    ONE + "members/",
    "members",
    "Add a member",
    body=PersonForm,
    example={"email": "colleague@example.org"},
    gives=Person,
    status=201,
)
def add_member(request: Request, laboratory_id: int) -> Any:
    known = laboratory(request, laboratory_id)
    return actions.add_member(known, **cleaned(request, PersonForm()), actor=caller(request))


@routes.delete(ONE + "members/<int:user_id>/", "member", "Remove a member")
def remove_member(request: Request, laboratory_id: int, user_id: int) -> None:
    actions.remove_member(laboratory(request, laboratory_id), user_id, actor=caller(request))


urlpatterns = routes.patterns()
