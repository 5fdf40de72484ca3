from uuid import UUID

from django.db.models import Q, QuerySet

from ptportal.refusals import NotFound
from ptportal.reports.models import Document
from ptportal.rounds.models import Participation
from ptportal.scoring.models import Evaluation


def documents_of(evaluation: Evaluation) -> QuerySet[Document]:
    """A certificate says nothing of scores, so the first one serves every later version."""
    certificates = Q(kind=Document.Kind.CERTIFICATE, evaluation__round=evaluation.round_id)
    found = Document.objects.filter(Q(evaluation=evaluation) | certificates)
    return found.select_related("job", "evaluation__round").defer("evaluation__inputs")


def stored_document(evaluation: Evaluation, kind: str, participation: Participation | None) -> Document | None:
    return documents_of(evaluation).filter(kind=kind, participant=participation.code if participation else "").first()


def issued_certificate(key: UUID) -> Document:
    """For anyone who has its link."""
    found = Document.objects.filter(kind=Document.Kind.CERTIFICATE, key=key).exclude(digest="").first()
    if found is None:
        raise NotFound
    return found
