from typing import Any

from rest_framework.request import Request

from evaluation import Term
from ptportal.accounts.actors import caller
from ptportal.rest.bodies import filled
from ptportal.rest.routes import Routes, shape, text, texts
from ptportal.rounds.api.lifecycle import coordinated
from ptportal.studies import actions, queries
from ptportal.studies.forms import BudgetForm, ReadingsForm
from ptportal.studies.models import Study

routes = Routes("Test items", "rounds/<str:code>/")
StudyShape = shape("Study", Study, "id kind name reading_count created_at")
READINGS = {
    "kind": "homogeneity",
    "name": "jars",
    "rows": [{"measurand": "Fe", "item": 1, "value": 1.02}, {"measurand": "Fe", "item": 1, "value": 0.99}],
}


@routes.listing(
    "studies/", "studies", "The studies of homogeneity and stability", of=StudyShape, filters={"kind": "kind"}
)
def studies(request: Request, code: str) -> Any:
    return queries.current_studies(coordinated(request, code))


@routes.post(
    "studies/",
    "studies",
    "Add readings, in place of any study of their name",
    body=ReadingsForm,
    example=READINGS,
    gives=shape("Studies", studies=StudyShape(many=True), warnings=texts()),
    status=201,
)
def upload(request: Request, code: str) -> Any:
    warnings = actions.upload_readings(
        coordinated(request, code), **filled(request, ReadingsForm()).readings(), actor=caller(request)
    )
    return {"studies": studies(request, code), "warnings": warnings}


@routes.delete("studies/<int:study_id>/", "study", "Remove a study")
def remove(request: Request, code: str, study_id: int) -> None:
    actions.remove_study(coordinated(request, code), study_id, actor=caller(request))


@routes.listing(
    "budget/",
    "budget",
    "The entered terms of the uncertainty",
    of=shape("Term", **{name: text() for name in Term._fields}),
)
def budget(request: Request, code: str) -> Any:
    return queries.budget_of(coordinated(request, code))


@routes.put(
    "budget/",
    "budget",
    "Replace them all",
    body=BudgetForm,
    example={"rows": [{"measurand": "Fe", "term": "transport", "u_percent": 0.5}]},
)
def set_budget(request: Request, code: str) -> None:
    actions.import_budget(coordinated(request, code), filled(request, BudgetForm()).read_table(), actor=caller(request))


urlpatterns = routes.patterns()
