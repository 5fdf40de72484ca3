from typing import Any

from rest_framework.request import Request

from ptportal.accounts.actors import caller
from ptportal.programmes.queries import get_programme
from ptportal.rest.bodies import filled
from ptportal.rest.routes import Routes, shape, text
from ptportal.techniques import actions, queries
from ptportal.techniques.forms import TechniqueListForm
from ptportal.techniques.models import TechniqueList

routes = Routes("Programmes", "programmes/<int:programme_id>/technique-lists/")
TechniqueShape = shape("Technique", technique=text("code"), name=text(), abbreviation=text(), group=text())
ListShape = shape("TechniqueList", TechniqueList, "id name", techniques=TechniqueShape(many=True))
ROWS = {"rows": [{"technique": "1.2", "name": "X-ray fluorescence", "abbreviation": "XRF", "group": "X-ray"}]}


@routes.listing("", "technique-lists", "The programme's technique lists", of=ListShape)
def lists(request: Request, programme_id: int) -> Any:
    programme = get_programme(caller(request), programme_id)
    return queries.technique_lists(caller(request), programme.pk).prefetch_related("techniques").order_by("pk")


def _saved(request: Request, listing: TechniqueList) -> TechniqueList:
    form = filled(request, TechniqueListForm())
    actions.save_technique_list(
        listing, name=form.cleaned_data["name"], techniques=form.techniques(), actor=caller(request)
    )
    return listing


@routes.post(
    "",
    "technique-lists",
    "Make a list",
    body=TechniqueListForm,
    example={"name": "Elements"} | ROWS,
    gives=ListShape,
    status=201,
)
def create(request: Request, programme_id: int) -> TechniqueList:
    return _saved(request, TechniqueList(programme=get_programme(caller(request), programme_id)))


@routes.put(
    "<int:list_id>/",
    "technique-list",
    "Replace a list",
    body=TechniqueListForm,
    example={"name": "Elements"} | ROWS,
    gives=ListShape,
)
def replace(request: Request, programme_id: int, list_id: int) -> TechniqueList:
    programme = get_programme(caller(request), programme_id)
    return _saved(request, queries.get_technique_list(caller(request), programme.pk, list_id))


urlpatterns = routes.patterns()
