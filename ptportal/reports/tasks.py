from django.utils import timezone

from evaluation.documents.pdf import DocumentError
from ptportal import storage
from ptportal.jobs.running import Failure, Run, handles
from ptportal.laboratories.models import Laboratory
from ptportal.reports.actions import DOCUMENT_JOB, order_all
from ptportal.reports.making import make
from ptportal.reports.models import Document
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.scoring.models import Evaluation
from ptportal.scoring.queries import PUBLICATION_JOB


@handles(PUBLICATION_JOB)
def order_documents(run: Run, evaluation_id: int) -> None:
    with run.finishing():
        order_all(Evaluation.objects.defer("inputs").get(pk=evaluation_id))


@handles(DOCUMENT_JOB)
def issue_document(run: Run, document_id: int) -> None:
    waiting = Document.objects.filter(pk=document_id, digest="")
    document = waiting.select_related("evaluation__round").defer("evaluation__inputs").first()
    if document is None:
        return
    laboratories = Laboratory.objects.filter(
        participations__round=document.evaluation.round, participations__code=document.participant
    )
    document.laboratory_name = ", ".join(filter(None, laboratories.values_list("name", "institution").first() or ()))
    try:
        digest = storage.store(make(document, run.progress))
    except DocumentError as error:
        raise Failure(error) from None
    with run.finishing():
        issued = waiting.update(digest=digest, issued_at=timezone.now(), laboratory_name=document.laboratory_name)
        if issued and document.kind != Document.Kind.DRAFT:
            after = {"kind": document.kind, "version": document.evaluation.version, "digest": digest}
            record_in(document.evaluation.round, "worker", "document.issue", document.participant, after=after)
