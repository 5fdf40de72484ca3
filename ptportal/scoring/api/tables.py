from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.urls import URLPattern, path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from evaluation.columns import COLUMNS, is_text
from ptportal.accounts.actors import caller
from ptportal.rest.lists import TableView
from ptportal.rest.routes import VERSION, shape, text
from ptportal.rounds.queries import access_to
from ptportal.scoring import queries
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of, spans_of

FILTERS = ("sample", "measurand", "participant", "technique", "signal", "flag", "hint", "group", "study", "test")


class AllScores:
    """A version's scores as a sequence. Their positions are dense, so any page costs what the first does."""

    def __init__(self, version: Evaluation) -> None:
        self.version = version

    def __len__(self) -> int:
        return int(self.version.counts["results"])

    def __getitem__(self, part: slice) -> list[Any]:
        return list(queries.scores_of(self.version, position__gte=part.start, position__lt=part.stop))


class ResultTable(TableView):
    """A result table of the published version. Before there is one, a coordinator gets the newest."""

    @cached_property
    def evaluation(self) -> Evaluation:
        return queries.get_evaluation(
            access_to(caller(self.request), self.kwargs["code"]), self.request.GET.get("version")
        )

    def rows(self) -> Any:
        if self.table != "scores":
            return outcome_of(self.evaluation).tables[self.table]
        if (name := self.request.GET.get("measurand")) is None:
            return queries.scores_of(self.evaluation)
        spans = [span for key, span in spans_of(self.evaluation).items() if key[1] == name] or [range(0)]
        return queries.scores_of(self.evaluation, position__gte=spans[0].start, position__lt=spans[-1].stop)

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        whole = self.table == "scores" and not self.filters.keys() & request.GET.keys()
        page = self.paginate_queryset(AllScores(self.evaluation) if whole else self.get_queryset()) or []  # type: ignore[arg-type]
        response = self.get_paginated_response(list(map(queries.score_row, page)) if self.table == "scores" else page)
        # So that an amendment between two pages cannot mix two versions.
        for link in ("next", "previous"):
            if response.data[link]:
                response.data[link] = replace_query_param(response.data[link], "version", self.evaluation.version)
        return response

    def whole(self) -> tuple[Sequence[str], Iterable[Iterable[object]]]:
        rows = self.get_queryset()
        return COLUMNS[self.table], rows.iterator(5000) if isinstance(rows, QuerySet) else (
            row.values() for row in rows
        )


def row_fields(table: str) -> dict[str, Any]:
    return {
        name: text() if is_text(table, name) else serializers.FloatField(allow_null=True) for name in COLUMNS[table]
    }


def _route(table: str) -> URLPattern:
    filters, title = {name: name for name in FILTERS if name in COLUMNS[table]}, table.title().replace("-", "")
    members = {"table": table, "filters": filters, "serializer_class": shape(f"{title}Row", **row_fields(table))}
    view = type(f"{title}Table", (ResultTable,), members | {"__doc__": ResultTable.__doc__})
    described = extend_schema(
        summary=f"The {table} table", parameters=[VERSION, *map(OpenApiParameter, filters)], tags=["Result tables"]
    )
    return path(f"rounds/<str:code>/{table}/", described(view).as_view(), name=table)  # type: ignore[attr-defined]


urlpatterns = list(map(_route, COLUMNS))
