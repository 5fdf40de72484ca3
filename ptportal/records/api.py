from typing import Any
from uuid import UUID

from django import forms
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request

from evaluation.run_rules import broken_rules
from evaluation.scores import SIGNALS
from ptportal.accounts.actors import caller
from ptportal.audit.models import Event
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import get_laboratory, require_member
from ptportal.pages.forms import valid_data
from ptportal.programmes.queries import get_programme
from ptportal.records import actions, queries
from ptportal.records.forms import EventSearchForm, ResultSearchForm, ShareForm
from ptportal.records.history import history_for
from ptportal.records.models import Share
from ptportal.rest.bodies import cleaned
from ptportal.rest.routes import Routes, shape, text, texts

routes = Routes("Across rounds")
LABORATORY, PROGRAMME = "laboratories/<int:laboratory_id>/", "programmes/<int:programme_id>/"
PastScore = shape(
    "PastScore",
    day=serializers.DateField(),
    **{name: text() for name in ("round", "sample", "measurand", "technique_name", "reported", "signal")},
    score=serializers.FloatField(allow_null=True),
    broken_rules=texts(default=list, help_text="Among this measurand's scores by this technique."),
)
ShareShape = shape(
    "Share", Share, "key recipient programme created_at expires_at revoked_at", used_at=texts("use_times")
)
Trend = shape(
    "Trend",
    round=text(),
    day=serializers.DateField(),
    share=serializers.FloatField(allow_null=True, help_text="Acceptable, in %."),
    **{name: serializers.IntegerField() for name in ("participants", "results", *SIGNALS)},
    by_measurand=serializers.DictField(child=serializers.FloatField()),
)


class FoundResultSerializer(shape("Found", **{name: text(allow_null=True) for name in queries.RESULT_COLUMNS})):  # type: ignore[misc]
    submitted_at = serializers.DateTimeField()
    withdrawn_at = serializers.DateTimeField(allow_null=True)

    def to_representation(self, row: tuple[Any, ...]) -> Any:
        return super().to_representation(dict(zip(queries.RESULT_COLUMNS, row, strict=True)))


def _parameters(form: type[forms.Form]) -> list[OpenApiParameter]:
    return [OpenApiParameter(name, description=str(field.label)) for name, field in form.base_fields.items()]


def _own(request: Request, laboratory_id: int) -> Laboratory:
    laboratory = get_laboratory(caller(request), laboratory_id)
    require_member(caller(request), laboratory)
    return laboratory


@routes.listing(
    LABORATORY + "history/",
    "history",
    "A laboratory's published scores",
    of=PastScore,
    filters={"round": "round", "measurand": "measurand", "technique": "technique_name"},
)
def history(request: Request, laboratory_id: int) -> Any:
    found = history_for(caller(request), get_laboratory(caller(request), laboratory_id))
    for series in found.series():
        for row, rules in zip(series.rows, broken_rules([row["score"] for row in series.rows]), strict=True):
            row["broken_rules"] = rules
    return found.rows


@routes.listing(LABORATORY + "shares/", "shares", "The links to your record, and their uses", of=ShareShape)
def shares(request: Request, laboratory_id: int) -> Any:
    return _own(request, laboratory_id).shares.prefetch_related("uses").order_by("pk")


@routes.post(
    LABORATORY + "shares/",
    "shares",
    "Make a link to your record",
    body=ShareForm,
    example={"recipient": "Our assessor", "days": 30},
    gives=shape("Link", link=text()),
    status=201,
)
def share(request: Request, laboratory_id: int) -> Any:
    laboratory = _own(request, laboratory_id)
    return {
        "link": actions.share_record(
            laboratory, **cleaned(request, ShareForm(laboratory=laboratory)), actor=caller(request)
        )
    }


@routes.delete(LABORATORY + "shares/<uuid:share_key>/", "share", "Revoke a link")
def revoke(request: Request, laboratory_id: int, share_key: UUID) -> None:
    actions.revoke_share(_own(request, laboratory_id), share_key, actor=caller(request))


@routes.listing(PROGRAMME + "trends/", "trends", "The published rounds' signals", of=Trend)
def trends(request: Request, programme_id: int) -> Any:
    versions = queries.published_versions(get_programme(caller(request), programme_id))
    measurands = queries.measurand_trends(versions)
    return [
        row | {"by_measurand": {name: shares[at] for name, shares in measurands if shares[at] is not None}}
        for at, row in enumerate(queries.round_trends(versions))
    ]


@routes.listing(
    PROGRAMME + "results/",
    "search",
    "Search all results",
    of=FoundResultSerializer,
    query=_parameters(ResultSearchForm),
)
def search(request: Request, programme_id: int) -> Any:
    programme = get_programme(caller(request), programme_id)
    return queries.search_results(programme, **valid_data(ResultSearchForm(request.GET))).order_by(
        "submission_id", "position"
    )


@routes.listing(
    PROGRAMME + "audit/",
    "audit",
    "The audit trail",
    of=shape("Event", Event, " ".join(queries.EVENT_COLUMNS)),
    query=_parameters(EventSearchForm),
)
def audit(request: Request, programme_id: int) -> Any:
    programme = get_programme(caller(request), programme_id)
    return queries.search_events(programme, **valid_data(EventSearchForm(request.GET))).order_by("pk")


urlpatterns = routes.patterns()
