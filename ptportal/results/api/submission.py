from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.core.exceptions import RequestDataTooBig
from django.db import transaction
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from evaluation import Measurand
from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.grid import Answers
from evaluation.tables.results import FIGURES, RESULTS, results_table
from evaluation.tables.sources import records_table
from evaluation.tables.table import Table
from evaluation.tables.writing import rows_csv
from ptportal.accounts.actors import caller
from ptportal.pages.downloads import csv_download
from ptportal.refusals import Invalid
from ptportal.rest.formats import CSVRenderer, ExactJSONParser, FigureField, wants_csv
from ptportal.rest.routes import PARTICIPANT
from ptportal.results.actions.submitting import acts_on_behalf, require_reason_once_closed, submit
from ptportal.results.entries import CLEAN_COLUMNS, STORED_COLUMNS, Original, entry_of, read_for
from ptportal.results.models import Submission
from ptportal.results.queries import get_submission, remembered_columns
from ptportal.results.statements import BASES, LONGEST_COMMENT
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import access_to, asked_of

DRY_RUN = OpenApiParameter("dry_run", bool, description="Answer as usual, but store nothing.")
_CELL = {"oneOf": [{"type": "string", "nullable": True}, {"type": "number"}]}
_ROW = {"type": "object", "required": RESULTS.required, "properties": dict.fromkeys(RESULT_COLUMNS, _CELL)}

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


class SampleStatementSerializer(serializers.Serializer):
    sample = serializers.CharField(required=False, allow_blank=True)
    moisture = FigureField(required=False, allow_blank=True, max_length=20, help_text="In per cent.")
    basis = serializers.ChoiceField(list(BASES), required=False, allow_blank=True)
    load = FigureField(required=False, allow_blank=True, max_length=60, help_text="Of a filter, with its unit.")


class StatementSerializer(serializers.Serializer):
    comment = serializers.CharField(required=False, allow_blank=True, max_length=LONGEST_COMMENT)
    samples = SampleStatementSerializer(many=True, required=False)


@extend_schema_field({"type": "array", "minItems": 1, "items": _ROW})
class RowsField(serializers.JSONField):
    """The reader checks these, as it does a file's."""

    def to_internal_value(self, data: Any) -> Any:
        return data


class SendingSerializer(serializers.Serializer):
    decimal_mark = serializers.ChoiceField([".", ","], required=False, help_text="Settles a number such as 1,234.")
    reason = serializers.CharField(required=False, max_length=2000, help_text="A coordinator's; needed once closed.")
    based_on = serializers.IntegerField(required=False, min_value=0, help_text="409 unless this revision is in force.")


class SentRowsSerializer(SendingSerializer):
    results = RowsField()
    statement = StatementSerializer(required=False, help_text="If it is left out, the last one stands.")


class SentFileSerializer(SendingSerializer):
    file = serializers.FileField(allow_empty_file=True)
    sheet = serializers.CharField(required=False, help_text="If several could hold the table.")


SENT = {"application/json": SentRowsSerializer, "multipart/form-data": SentFileSerializer}


class SubmissionSerializer(serializers.Serializer):
    statement = StatementSerializer()
    late = serializers.BooleanField()
    on_behalf = serializers.BooleanField(help_text="Whether a coordinator entered it.")
    deadline = serializers.DateTimeField(allow_null=True, help_text="This participant's own.")
    standing = serializers.ChoiceField(["awaited", "submitted", "late", "missing", "withdrawn"])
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
    about = {
        name: getattr(shown, name)
        for name in ("revision", "submitted_at", "digest", "warnings", "statement", "late", "on_behalf")
    }
    about |= {"deadline": participation.deadline, "standing": participation.standing}
    results = [{"participant": participation.code, **row} for row in rows]
    return Response({"participant": participation.code, **about, "results": results})


def is_dry_run(request: Request) -> bool:
    return bool(serializers.BooleanField().run_validation(request.GET.get("dry_run", False)))


def sent_table(
    request: Request, measurands: Sequence[Measurand], columns: dict[str, str]
) -> tuple[Table, Original | None, dict[str, Any]]:
    """The table, the file if one was sent, and what else the body says."""
    upload = request.FILES.get("file")
    if upload and (upload.size or 0) > settings.MOST_UPLOAD_BYTES:
        raise RequestDataTooBig
    if not upload and not (isinstance(request.data, dict) and isinstance(request.data.get("results"), list)):
        raise Invalid(_('Send JSON of the form {"results": [...]}, or a multipart form with a "file".'))
    body = (SentFileSerializer if upload else SentRowsSerializer)(data=request.data)
    body.is_valid(raise_exception=True)
    said = body.validated_data
    mark, details = (
        said.get("decimal_mark"),
        {name: said[name] for name in ("reason", "based_on", "statement") if name in said},
    )
    if upload:
        original = Original(upload.name or "file", upload.read())
        answers = Answers(mark, columns, sheet=said.get("sheet"))
        return results_table(original.data, original.name, answers, measurands), original, details
    # What GET adds to a row is passed over, so that its answer can be edited and sent back.
    ignored = STORED_COLUMNS[len(CLEAN_COLUMNS) :]
    return records_table(said["results"], "results", RESULTS, Answers(mark, exact_names=True), ignored), None, details


@extend_schema(tags=["Results"])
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
        description="If any row is wrong, all are refused and the earlier submission stays. Sending the "
        "same again makes "
        "no new revision.",
        parameters=[PARTICIPANT, DRY_RUN],
        request=SENT,
        responses=SubmissionSerializer,
        examples=[OpenApiExample("Two results", _EXAMPLE, request_only=True)],
    )
    def put(self, request: Request, code: str) -> Any:
        user = caller(request)
        access = access_to(user, code)
        participation = access.participation(request.GET.get("participant"))
        if acts_on_behalf(participation, user) and access.round.closed:
            require_reason_once_closed(
                access.round, str(request.data.get("reason", "")) if isinstance(request.data, dict) else ""
            )
        dry_run = is_dry_run(request)
        columns = remembered_columns(access.round, participation) if request.FILES else {}
        table, original, details = sent_table(request, asked_of(participation), columns)
        entry = entry_of(read_for(participation, table), access.round.layout_version)
        with transaction.atomic():
            stored = submit(
                participation, entry, way="api", original=None if dry_run else original, actor=user, **details
            )
            answer = _answer(request, stored.participation, stored)
            transaction.set_rollback(dry_run)
        return answer


urlpatterns = [path("rounds/<str:code>/submission/", SubmissionView.as_view(), name="submission")]
