from collections.abc import Iterable, Sequence
from typing import Any

from django.urls import include, path
from drf_spectacular.utils import OpenApiParameter, extend_schema, inline_serializer
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from evaluation.columns import COLUMNS, is_text
from evaluation.rounds import DECISION_FLAGS
from evaluation.tables.definitions import DECISIONS, LONGEST_REASON
from evaluation.tables.sources import records_table
from ptportal.accounts.actors import caller
from ptportal.jobs.models import Job
from ptportal.refusals import NotFound
from ptportal.rest.lists import TableView
from ptportal.rounds.api import RoundDetailSerializer, round_response
from ptportal.rounds.queries import access_to, coordinator_access
from ptportal.scoring import actions, queries
from ptportal.scoring.models import Evaluation

FILTERS = ("sample", "measurand", "participant", "technique", "signal", "flag", "group")


class JobSerializer(serializers.ModelSerializer):
    class Meta:
        model = Job
        fields = ("status", "percent", "error", "created_at", "finished_at")


class EvaluationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Evaluation
        fields = ("version", "created_at", "published_at", "reason", "scheme", "options", "engine_version", "counts")


class PublishSerializer(serializers.Serializer):
    reason = serializers.CharField(
        required=False, allow_blank=True, max_length=LONGEST_REASON, help_text="Needed for an amendment."
    )
    authorised_by = serializers.CharField(
        required=False, allow_blank=True, max_length=200, help_text="For the documents. Default: your e-mail address."
    )
    version = serializers.IntegerField(required=False, help_text="Refuse unless this is the newest version.")


class DecisionSerializer(serializers.Serializer):
    sample = serializers.CharField(required=False, allow_blank=True)
    measurand = serializers.CharField()
    participant = serializers.CharField()
    technique = serializers.CharField(required=False, allow_blank=True)
    flag = serializers.ChoiceField(DECISION_FLAGS)
    reason = serializers.CharField()


class Close(APIView):
    @extend_schema(
        summary="Close the round and have it evaluated", request=None, responses={202: RoundDetailSerializer}
    )
    def post(self, request: Request, code: str) -> Response:
        actions.close_round(access_to(caller(request), code).round, actor=caller(request))
        return round_response(request, code, 202)


class Evaluate(APIView):
    @extend_schema(
        summary="Evaluate again, or retry a failed job", request=None, responses={202: RoundDetailSerializer}
    )
    def post(self, request: Request, code: str) -> Response:
        actions.request_evaluation(access_to(caller(request), code).round, actor=caller(request))
        return round_response(request, code, 202)


class JobView(APIView):
    @extend_schema(summary="The progress of the newest evaluation, or why it failed", responses=JobSerializer)
    def get(self, request: Request, code: str) -> Response:
        job = queries.evaluation_job(access_to(caller(request), code))
        if job is None:
            raise NotFound
        return Response(JobSerializer(job).data)


class Publish(APIView):
    @extend_schema(summary="Publish the newest evaluation", request=PublishSerializer, responses=RoundDetailSerializer)
    def post(self, request: Request, code: str) -> Response:
        round = coordinator_access(caller(request), code).round
        body = PublishSerializer(data=request.data)
        body.is_valid(raise_exception=True)
        actions.publish(round, **body.validated_data, actor=caller(request))
        return round_response(request, code)


class Decisions(TableView):
    serializer_class = DecisionSerializer
    table = "decisions"

    def get_queryset(self) -> Any:
        return coordinator_access(caller(self.request), self.kwargs["code"]).round.decisions.all()

    @extend_schema(summary="Exclude a result, or flag it as a blunder", responses={201: DecisionSerializer})
    def post(self, request: Request, code: str) -> Response:
        round = coordinator_access(caller(request), code).round
        (decision,) = actions.decide(round, records_table([request.data], "", DECISIONS), actor=caller(request))
        return Response(DecisionSerializer(decision).data, 201)


class Evaluations(TableView):
    """Every version for a coordinator; for a participant, those that were published."""

    serializer_class = EvaluationSerializer
    table = "evaluations"

    def get_queryset(self) -> Any:
        versions = queries.visible_evaluations(access_to(caller(self.request), self.kwargs["code"]))
        return versions.order_by("version")


class ResultTable(TableView):
    """A result table of the published version. Before there is one, a coordinator gets the newest."""

    def get_queryset(self) -> Any:
        asked = self.request.GET
        version = queries.get_evaluation(access_to(caller(self.request), self.kwargs["code"]), asked.get("version"))
        equal = {name: asked[name] for name in FILTERS if name in asked and name in COLUMNS[self.table]}
        if self.table == "scores":
            return queries.scores_of(version, **equal) if "".join(equal.values()).isprintable() else []
        return [row for row in queries.table_rows(version, self.table) if equal.items() <= row.items()]

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        page = self.paginate_queryset(self.get_queryset()) or []
        return self.get_paginated_response([queries.score_row(row) for row in page] if self.table == "scores" else page)

    def whole(self) -> tuple[Sequence[str], Iterable[Iterable[object]]]:
        rows = self.get_queryset()
        return COLUMNS[self.table], rows.iterator(5000) if hasattr(rows, "iterator") else (row.values() for row in rows)


def _table_route(table: str) -> Any:
    fields: dict[str, Any] = {
        name: serializers.CharField(allow_blank=True)
        if is_text(table, name)
        else serializers.FloatField(allow_null=True)
        for name in COLUMNS[table]
    }
    row = type(inline_serializer(f"{table.title()}Row", fields))
    filters = [OpenApiParameter(name) for name in FILTERS if name in COLUMNS[table]]
    described = extend_schema(summary=f"The {table} table", parameters=[OpenApiParameter("version", int), *filters])
    view = type(
        f"{table.title()}Table",
        (ResultTable,),
        {"table": table, "serializer_class": row, "__doc__": ResultTable.__doc__},
    )
    return path(f"{table}/", described(view).as_view(), name=table)  # type: ignore[attr-defined]


in_round = [
    path("close/", Close.as_view(), name="close"),
    path("evaluate/", Evaluate.as_view(), name="evaluate"),
    path("job/", JobView.as_view(), name="job"),
    path("decisions/", Decisions.as_view(), name="decisions"),
    path("publish/", Publish.as_view(), name="publish"),
    path("evaluations/", Evaluations.as_view(), name="evaluations"),
    *map(_table_route, COLUMNS),
]
urlpatterns = [path("rounds/<str:code>/", include(in_round))]
