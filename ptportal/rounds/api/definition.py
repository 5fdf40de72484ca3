from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request

from evaluation.folder.writing import measurand_record
from evaluation.rounds import STATED_COLUMNS
from ptportal.accounts.actors import caller
from ptportal.rest.bodies import cleaned, filled
from ptportal.rest.routes import Routes, shape, text
from ptportal.rounds.actions import definition
from ptportal.rounds.api.lifecycle import RoundDetail, coordinated, detail
from ptportal.rounds.forms import MeasurandForm, MeasurandsForm, SampleForm
from ptportal.rounds.method_forms import MethodForm
from ptportal.rounds.models import Measurand, Round, Sample
from ptportal.techniques.api import ROWS
from ptportal.techniques.forms import TechniquesForm

routes = Routes("Setting a round up", "rounds/<str:code>/")
Definition = shape(
    "Definition",
    Measurand,
    " ".join(("id unit options", *STATED_COLUMNS)),
    sample=text("sample.name"),
    measurand=text("name"),
)
SampleShape = shape("Sample", Sample, "id name description level")
Method = shape("Method", Round, "scheme options")
Count = shape("Count", count=serializers.IntegerField())


@routes.listing(
    "definitions/",
    "definitions",
    "The measurands with their reference values",
    of=Definition,
    filters={"sample": "sample__name", "measurand": "name"},
)
def definitions(request: Request, code: str) -> Any:
    return coordinated(request, code).measurands.select_related("sample")


@routes.post(
    "definitions/",
    "definitions",
    "Add or update measurands",
    body=MeasurandsForm,
    example={"rows": [{"measurand": "Fe", "unit": "%", "reference_value": "1.00"}]},
    gives=Count,
)
def add(request: Request, code: str) -> dict[str, int]:
    """The table has the columns of `measurands.csv`. One that it lacks stays as it is."""
    round = coordinated(request, code)
    return {
        "count": definition.import_measurands(
            round, filled(request, MeasurandsForm()).read_table(), actor=caller(request)
        )
    }


@routes.patch(
    "definitions/<int:measurand_id>/",
    "definition",
    "Change a measurand",
    body=MeasurandForm,
    example={"reference_u": "0.01"},
    gives=Definition,
)
def update(request: Request, code: str, measurand_id: int) -> Measurand:
    measurand = get_object_or_404(definitions(request, code), pk=measurand_id)
    form = filled(request, MeasurandForm(round=measurand.round), measurand_record(measurand.definition()))
    definition.update_measurand(
        measurand.round, measurand_id, form.table([measurand.sample.name]), actor=caller(request)
    )
    return Measurand.objects.get(pk=measurand_id)


@routes.delete("definitions/<int:measurand_id>/", "definition", "Remove a measurand")
def remove(request: Request, code: str, measurand_id: int) -> None:
    definition.remove_measurand(coordinated(request, code), measurand_id, actor=caller(request))


@routes.listing("samples/", "samples", "The samples", of=SampleShape)
def samples(request: Request, code: str) -> Any:
    return coordinated(request, code).samples.all()


@routes.post(
    "samples/",
    "samples",
    "Add a sample",
    body=SampleForm,
    example={"name": "B", "level": 2},
    gives=SampleShape,
    status=201,
)
def add_sample(request: Request, code: str) -> Sample:
    return definition.save_sample(
        coordinated(request, code), None, **cleaned(request, SampleForm()), actor=caller(request)
    )


@routes.patch(
    "samples/<int:sample_id>/", "sample", "Change a sample", body=SampleForm, example={"name": "A"}, gives=SampleShape
)
def update_sample(request: Request, code: str, sample_id: int) -> Sample:
    sample = get_object_or_404(samples(request, code), pk=sample_id)
    return definition.save_sample(
        sample.round, sample_id, **cleaned(request, SampleForm(), vars(sample)), actor=caller(request)
    )


@routes.delete("samples/<int:sample_id>/", "sample", "Remove a sample")
def remove_sample(request: Request, code: str, sample_id: int) -> None:
    definition.remove_sample(coordinated(request, code), sample_id, actor=caller(request))


@routes.put(
    "techniques/", "techniques", "Replace the round's techniques", body=TechniquesForm, example=ROWS, gives=RoundDetail
)
def techniques(request: Request, code: str) -> Round:
    definition.set_techniques(
        coordinated(request, code), filled(request, TechniquesForm()).techniques(), actor=caller(request)
    )
    return detail(request, code)


@routes.get("method/", "method", "The scheme, and the options that depart from it", gives=Method)
def method(request: Request, code: str) -> Round:
    return coordinated(request, code)


@routes.put(
    "method/",
    "method",
    "Set the scheme and all its options",
    body=MethodForm,
    example={"scheme": "iso13528", "min_results": "8"},
    gives=Method,
)
def set_method(request: Request, code: str) -> Round:
    round, form = coordinated(request, code), filled(request, MethodForm())
    definition.set_method(round, scheme=form.cleaned_data["scheme"], options=form.options(), actor=caller(request))
    return coordinated(request, code)
