"""The validation as a document for an assessor."""

from collections.abc import Sequence
from datetime import date

from evaluation.documents.document import Document, Issue
from evaluation.validation import CELL_HEADER, COUNT_HEADER, METHOD, Validation, outcome, software


def validation_record(validations: Sequence[Validation], today: date) -> Document:
    document = Document("Validation of the evaluation engine", f"Validation {today}", Issue(today))
    document.front(outcome(validations), {"Software": software()})
    document.text(METHOD)
    for found in validations:
        document.heading(f"{found.round.code}: {found.round.title}")
        document.facts({"Source": found.round.source, "Scheme": found.round.scheme})
        for caption, header, rows in (
            ("Figures compared", COUNT_HEADER, found.counts()),
            ("Differences", CELL_HEADER, found.differences()),
        ):
            document.table(
                caption, {name: [row[at] for row in rows] for at, name in enumerate(header)}, COUNT_HEADER[1:]
            )
    return document
