"""All that the portal holds on one laboratory, as a zip."""

import io
import json
import zipfile
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import QuerySet
from django.utils.text import get_valid_filename

from ptportal import storage
from ptportal.accounts.actors import Actor, Operator
from ptportal.audit.actions import record
from ptportal.audit.models import Event
from ptportal.laboratories.models import Laboratory
from ptportal.laboratories.queries import require_member
from ptportal.reports.models import Document
from ptportal.results.entries import STORED_COLUMNS
from ptportal.results.models import Draft, HeaderMapping
from ptportal.rounds.models import Participation

_SUBMISSION = (
    "revision submitted_at submitted_by__email way digest statement on_behalf reason late file_name file_digest"
)


def _rows(listed: QuerySet[Any], names: str) -> list[dict[str, Any]]:
    return [dict(row) for row in listed.values(*names.split())]


def _participation(taken: Participation) -> dict[str, Any]:
    submissions = taken.submissions.order_by("revision")
    documents = Document.objects.filter(evaluation__round=taken.round, participant=taken.code)
    return {
        "round": taken.round.code,
        **{
            name: getattr(taken, name)
            for name in ("code", "extended_to", "withdrawn_at", "withdrawal_reason", "may_be_named")
        },
        "submissions": [
            about | {"results": list(submission.results.values(*STORED_COLUMNS))}
            for about, submission in zip(_rows(submissions, _SUBMISSION), submissions, strict=True)
        ],
        "drafts": _rows(Draft.objects.filter(participation=taken), "grid saved_at"),
        "attachments": _rows(taken.attachments.all(), "name digest added_at"),
        "shipments": _rows(taken.shipments.all(), "sent_at carrier tracking status note"),
        "appeals": _rows(taken.appeals.all(), "kind about text evidence_name evidence_digest created_at status answer"),
        "corrective_actions": _rows(taken.corrective_actions.all(), "sample measurand technique cause action done_on"),
        "revision_requests": _rows(taken.revision_requests.all(), "sample measurand technique message answered_at"),
        "documents": _rows(documents, "kind digest issued_at"),
    }


def _files(taken: dict[str, Any]) -> list[tuple[str, str]]:
    named = [(row["file_digest"], row["file_name"]) for row in taken["submissions"]]
    named += [(row["digest"], row["name"]) for row in taken["attachments"]]
    named += [(row["evidence_digest"], row["evidence_name"]) for row in taken["appeals"]]
    return [
        item for item in (*named, *((row["digest"], f"{row['kind']}.pdf") for row in taken["documents"])) if item[0]
    ]


def export_laboratory(laboratory: Laboratory, *, actor: Actor) -> bytes:
    """For its members only: it has the laboratory's codes in every programme."""
    if not isinstance(actor, Operator):
        require_member(actor, laboratory)
    participations = list(
        map(_participation, laboratory.participations.exclude(round__status="draft").select_related("round"))
    )
    data = {
        name: str(getattr(laboratory, name)) for name in ("name", "institution", "country", "address", "time_zone")
    } | {
        "members": _rows(laboratory.members.all(), "email date_joined last_login"),
        "applications": _rows(laboratory.applications.all(), "round__code message created_at status answer"),
        "shares": _rows(laboratory.shares.all(), "recipient created_at expires_at revoked_at"),
        "header_mappings": _rows(HeaderMapping.objects.filter(laboratory=laboratory), "columns"),
        "events": _rows(
            Event.objects.filter(laboratory_id=laboratory.pk).order_by("pk"), "at actor_label action before after"
        ),
        "participations": participations,
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("laboratory.json", json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1))
        for digest, name in dict(item for taken in participations for item in _files(taken)).items():
            archive.writestr(f"files/{get_valid_filename(f'{digest[:12]}-{name[-100:]}')}", storage.load(digest))
    record(actor, "privacy.export", laboratory, laboratory_id=laboratory.pk)
    return file.getvalue()
