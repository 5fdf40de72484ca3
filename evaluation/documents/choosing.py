"""Which report a round gets."""

from collections.abc import Callable

from evaluation.documents.certification import certification_report
from evaluation.documents.document import Document, Issue
from evaluation.documents.round_report import round_report
from evaluation.outcome import Outcome


def report_on(outcome: Outcome, issue: Issue, progress: Callable[[float], None] = lambda share: None) -> Document:
    return (certification_report if outcome.certifies else round_report)(outcome, issue, progress)
