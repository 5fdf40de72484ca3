from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers
from rest_framework.request import Request

from ptportal import storage
from ptportal.accounts.actors import caller
from ptportal.pages.downloads import download
from ptportal.refusals import Conflict, Invalid, NotFound
from ptportal.rest.bodies import cleaned, filled
from ptportal.rest.routes import PARTICIPANT, Routes, shape, texts
from ptportal.results.actions import attachments, revising
from ptportal.results.actions.submitting import import_entries
from ptportal.results.api.submission import DRY_RUN, SENT, is_dry_run, sent_table
from ptportal.results.entries import entries_of, read_for_all
from ptportal.results.forms import AttachForm, DataSetRevisionForm
from ptportal.results.models import Attachment, Submission
from ptportal.results.queries import get_attachment, get_submission, remembered_columns
from ptportal.rounds.api.lifecycle import coordinated, participation_in
from ptportal.rounds.models import RevisionRequest
from ptportal.rounds.queries import public_measurands

routes = Routes("Results", "rounds/<str:code>/")
FILE = "application/octet-stream"
Revision = shape(
    "Revision", Submission, "revision submitted_at way digest result_count on_behalf reason late file_name"
)
AttachmentShape = shape("Attachment", Attachment, "key name size digest added_at")
RequestShape = shape("RevisionRequest", RevisionRequest, "sample measurand technique message answered_at")


@routes.listing("submission/revisions/", "revisions", "Every revision's receipt", of=Revision, query=[PARTICIPANT])
def revisions(request: Request, code: str) -> Any:
    return participation_in(request, code).submissions.order_by("revision")


@routes.get(
    "submission/original/",
    "original",
    "The file as it was sent",
    gives=FILE,
    query=[PARTICIPANT, OpenApiParameter("revision", int)],
)
def original(request: Request, code: str) -> HttpResponse:
    shown = get_submission(participation_in(request, code), request.GET.get("revision"))
    if shown is None or not shown.file_digest:
        raise NotFound
    return download(storage.load(shown.file_digest), shown.file_name)


@routes.listing("attachments/", "attachments", "Raw printouts", of=AttachmentShape, query=[PARTICIPANT])
def listed(request: Request, code: str) -> Any:
    return participation_in(request, code).attachments.all()


@routes.post(
    "attachments/",
    "attachments",
    "Attach printouts",
    body=AttachForm,
    gives=shape("Attached", attachments=AttachmentShape(many=True)),
    query=[PARTICIPANT],
)
def attach(request: Request, code: str) -> Any:
    attachments.attach(
        participation_in(request, code), filled(request, AttachForm()).files_sent(), actor=caller(request)
    )
    return {"attachments": listed(request, code)}


@routes.get("attachments/<uuid:attachment_key>/", "attachment", "A printout", gives=FILE, query=[PARTICIPANT])
def attachment(request: Request, code: str, attachment_key: UUID) -> HttpResponse:
    found = get_attachment(participation_in(request, code), attachment_key)
    return download(storage.load(found.digest), found.name)


@routes.delete("attachments/<uuid:attachment_key>/", "attachment", "Remove a printout", query=[PARTICIPANT])
def remove(request: Request, code: str, attachment_key: UUID) -> None:
    attachments.remove_attachment(participation_in(request, code), attachment_key, actor=caller(request))


@routes.put(
    "results/",
    "results",
    "Import many participants' results",
    body=SENT,
    gives=shape("Imported", changed=serializers.IntegerField(), warnings=texts()),
    query=[DRY_RUN],
)
def import_all(request: Request, code: str) -> Any:
    """Each row names its participant. Those that the table does not name stay as they are."""
    round, dry_run = coordinated(request, code), is_dry_run(request)
    if round.status == round.Status.DRAFT:
        raise Conflict("The round is not open yet.")
    table, file, details = sent_table(request, public_measurands(round), remembered_columns(round, None))
    reading = read_for_all(round, table)
    if not (entries := entries_of(reading, round.layout_version)):
        raise Invalid("There is no value to import.")
    with transaction.atomic():
        changed = import_entries(
            round, entries, original=None if dry_run else file, reason=details.get("reason", ""), actor=caller(request)
        )
        transaction.set_rollback(dry_run)
    return {"changed": changed, "warnings": list(map(str, reading.warnings))}


@routes.listing(
    "revision-requests/",
    "revision-requests",
    "The data sets that a laboratory was asked to check",
    of=RequestShape,
    query=[PARTICIPANT],
)
def requests(request: Request, code: str) -> Any:
    return participation_in(request, code).revision_requests.all()


@routes.post(
    "revision-requests/",
    "revision-requests",
    "Ask it to check a data set",
    body=DataSetRevisionForm,
    example={"measurand": "Fe", "technique": "1.2", "message": "Please check the blank."},
    gives=RequestShape,
    status=201,
    query=[PARTICIPANT],
)
def ask(request: Request, code: str) -> RevisionRequest:
    coordinated(request, code)
    return revising.request_revision(
        participation_in(request, code), **cleaned(request, DataSetRevisionForm()), actor=caller(request)
    )


@routes.delete("revision-requests/", "revision-requests", "Take back the open requests", query=[PARTICIPANT])
def cancel(request: Request, code: str) -> None:
    revising.cancel_revision(participation_in(request, code), actor=caller(request))
