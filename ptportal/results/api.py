from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.results import FIGURES, RESULTS, results_table
from evaluation.tables.sources import records_table
from evaluation.tables.table import Table
from evaluation.tables.writing import rows_csv
from ptportal.accounts.actors import caller
from ptportal.pages.downloads import csv_download
from ptportal.refusals import Invalid
from ptportal.rest.formats import CSVRenderer, ExactJSONParser, wants_csv
from ptportal.results import actions
from ptportal.results.entries import CLEAN_COLUMNS, STORED_COLUMNS, Original, entry_of, read_for
from ptportal.results.models import Submission
from ptportal.results.queries import get_submission
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import access_to

PARTICIPANT = OpenApiParameter("participant", description="The code, for a coordinator or if you take part twice.")
_CELL = {"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}]}
_ROW = {"type": "object", "required": RESULTS.required, "properties": dict.fromkeys(RESULT_COLUMNS, _CELL)}
_BODIES = {
    "application/json": {
        "type": "object",
        "required": ["results"],
        "properties": {"results": {"type": "array", "minItems": 1, "items": _ROW}},
    },
    "multipart/form-data": {
        "type": "object",
        "required": ["file"],
        "properties": {"file": {"type": "string", "format": "binary"}},
    },
}
_EXAMPLE = {
    "results": [
        {"measurand": "Fe", "technique": "5.2", "value": 0.67, "uncertainty": 0.03, "unit": "%"},
        {"measurand": "Cd", "technique": "7.2", "value": "<0.05", "unit": "mg/kg"},
    ]
}


class ResultSerializer(serializers.Serializer):
    def get_fields(self) -> dict[str, serializers.Field]:
        fields = {name: serializers.CharField(allow_blank=True) for name in ("participant", *STORED_COLUMNS)}
        for name in FIGURES:
            fields[name].help_text = "Decimal text in the measurand's unit, with the digits that were sent."
        return dict(fields)


class SubmissionSerializer(serializers.Serializer):
    participant = serializers.CharField()
    revision = serializers.IntegerField(help_text="0 while nothing has been submitted.")
    submitted_at = serializers.DateTimeField(allow_null=True)
    digest = serializers.CharField(allow_blank=True, help_text="SHA-256 of the results as understood.")
    warnings = serializers.ListField(child=serializers.CharField())
    results = ResultSerializer(many=True)


def _answer(request: Request, participation: Participation, submission: Submission | None) -> Any:
    rows = submission.results.values(*STORED_COLUMNS) if submission else []
    if wants_csv(request):
        lines = rows_csv(CLEAN_COLUMNS, [[row[name] for name in CLEAN_COLUMNS] for row in rows])
        return csv_download(lines, "results.csv")
    shown = submission or Submission(revision=0, submitted_at=None)  # type: ignore[misc]
    about = {name: getattr(shown, name) for name in ("revision", "submitted_at", "digest", "warnings")}
    results = [{"participant": participation.code, **row} for row in rows]
    return Response({"participant": participation.code, **about, "results": results})


def _sent(request: Request) -> tuple[Table, Original | None]:
    if upload := request.FILES.get("file"):
        if (upload.size or 0) > settings.MOST_UPLOAD_BYTES:
            raise RequestDataTooBig
        original = Original(upload.name or "file", upload.read())
        return results_table(original.data, original.name), original
    records = request.data.get("results") if isinstance(request.data, dict) else None
    if not isinstance(records, list):
        raise Invalid(_('Send JSON of the form {"results": [...]}, or a multipart form with a "file".'))
    # What GET adds to a row is passed over, so that its answer can be edited and sent back.
    return records_table(records, "results", RESULTS, ignored=STORED_COLUMNS[len(CLEAN_COLUMNS) :]), None


class SubmissionView(APIView):
    parser_classes = [ExactJSONParser, MultiPartParser]
    renderer_classes = [JSONRenderer, CSVRenderer]

    @extend_schema(
        summary="Your results",
        parameters=[PARTICIPANT, OpenApiParameter("revision", int, description="Default: the one in force.")],
        responses=SubmissionSerializer,
    )
    def get(self, request: Request, code: str) -> Any:
        participation = access_to(caller(request), code).participation(request.GET.get("participant"))
        return _answer(request, participation, get_submission(participation, request.GET.get("revision")))

    @extend_schema(
        summary="Submit your results, in place of any earlier ones",
        description="If any row is wrong, all are refused and the earlier submission stays.",
        parameters=[PARTICIPANT],
        request=_BODIES,
        responses=SubmissionSerializer,
        examples=[OpenApiExample("Two results", _EXAMPLE, request_only=True)],
    )
    def put(self, request: Request, code: str) -> Any:
        user = caller(request)
        access = access_to(user, code)
        participation = access.participation(request.GET.get("participant"))
        actions.require_may_submit(participation, access.round, user)
        table, original = _sent(request)
        entry = entry_of(read_for(participation, table), access.round.layout_version)
        stored = actions.submit(participation, entry, way=Submission.Way.API, original=original, actor=user)
        return _answer(request, participation, stored)


urlpatterns = [path("rounds/<str:code>/submission/", SubmissionView.as_view(), name="submission")]
