from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from ptportal.accounts.actors import Actor
from ptportal.jobs.actions import enqueue
from ptportal.jobs.models import Job
from ptportal.refusals import NotFound
from ptportal.reports.models import PERSONAL, Document
from ptportal.reports.queries import documents_of, stored_document
from ptportal.rounds.actions.lifecycle import update_round
from ptportal.rounds.models import Participation, Round
from ptportal.rounds.queries import Access, locked, locked_for_coordinator
from ptportal.scoring.models import Evaluation
from ptportal.scoring.outcomes import outcome_of
from ptportal.scoring.queries import get_evaluation

DOCUMENT_JOB = "document"
RETRY_AFTER = timedelta(minutes=1)


def request_document(access: Access, kind: str, version: str | None = None, participant: str | None = None) -> Document:
    """The document that the actor may have. If it is not issued yet, it goes to the front of the queue."""
    evaluation = get_evaluation(access, version)
    participation = access.participation(participant) if kind in PERSONAL else None
    if not evaluation.published_at:
        kind = Document.Kind.DRAFT if kind == Document.Kind.REPORT and access.coordinates else ""
    elif kind == Document.Kind.DRAFT or (kind == Document.Kind.MATERIAL and not outcome_of(evaluation).certifies):
        kind = ""
    if kind not in Document.Kind.values or (participation and not _is_due(evaluation, kind, participation)):
        raise NotFound
    document = stored_document(evaluation, kind, participation)
    if document and document.digest:
        return document
    with transaction.atomic():
        locked(access.round)
        return _order(evaluation, kind, participation, Job.Priority.AWAITED)


def _is_due(evaluation: Evaluation, kind: str, participation: Participation) -> bool:
    took_part = participation.code in outcome_of(evaluation).summaries
    return took_part and (kind != Document.Kind.CERTIFICATE or participation.laboratory is not None)


def _order(evaluation: Evaluation, kind: str, participation: Participation | None, priority: int) -> Document:
    """The caller holds the round's lock."""
    document = stored_document(evaluation, kind, participation)
    if document is None:
        code = participation.code if participation else ""
        document = Document.objects.create(evaluation=evaluation, kind=kind, participant=code)
    job = document.job
    if document.digest:
        return document
    if job is None or (
        job.status == Job.Status.FAILED and timezone.now() - (job.finished_at or job.seen_at) > RETRY_AFTER
    ):
        _queue(document, priority)
    elif job.status == Job.Status.QUEUED:
        Job.objects.filter(pk=job.pk, priority__gt=priority).update(priority=priority)
    return document


def _queue(document: Document, priority: int) -> None:
    document.job = enqueue(DOCUMENT_JOB, document.pk, priority, document_id=document.pk)
    document.save(update_fields=["job"])


@transaction.atomic
def order_all(evaluation: Evaluation) -> None:
    """Each document is a job of its own, so that workers share them and one failure holds up no other."""
    round = locked(evaluation.round)
    for kind in (
        *[Document.Kind.MATERIAL] * outcome_of(evaluation).certifies,
        Document.Kind.REPORT,
        Document.Kind.ARCHIVE,
    ):
        _order(evaluation, kind, None, Job.Priority.USUAL)
    for participation in round.participations.select_related("laboratory"):
        for kind in PERSONAL:
            if _is_due(evaluation, kind, participation):
                _order(evaluation, kind, participation, Job.Priority.BULK)


@transaction.atomic
def make_missing_documents(round: Round, *, actor: Actor) -> None:
    """Order those of the published version that were never asked for, and try again those that failed."""
    round = locked_for_coordinator(round, actor)
    evaluation = round.evaluations.filter(version=round.published_version or 0).first()
    if evaluation is None:
        raise NotFound
    for document in documents_of(evaluation).filter(digest="", job__status=Job.Status.FAILED):
        _queue(document, Job.Priority.BULK)
    order_all(evaluation)


@transaction.atomic
def set_report_texts(round: Round, *, actor: Actor, **texts: str) -> None:
    update_round(round, report_texts={name: text for name, text in texts.items() if text}, actor=actor)
    Document.objects.filter(evaluation__round=round, kind=Document.Kind.DRAFT).delete()
