"""A stored evaluation in the form that charts and documents take. The caller has passed `get_evaluation`."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import Any

from evaluation.columns import COLUMNS
from evaluation.outcome import Outcome, Subject
from ptportal.refusals import NotFound
from ptportal.scoring.inputs import defined_round
from ptportal.scoring.models import Evaluation
from ptportal.scoring.queries import Row, score_row, scores_of, table_rows


def outcome_of(version: Evaluation) -> Outcome:
    """Every table but the scores. It is shared between requests, so change nothing in it."""
    return _loaded(version.pk, version.created_at)


@lru_cache(maxsize=8)
def _loaded(pk: int, created_at: datetime) -> Outcome:
    version = Evaluation.objects.select_related("round").get(pk=pk)
    tables = {name: [] if name == "scores" else table_rows(version, name) for name in COLUMNS}
    return Outcome(defined_round(version.round, version.inputs), tables)


def with_scores(outcome: Outcome, scores: Iterable[Row]) -> Outcome:
    return Outcome(outcome.round, {**outcome.tables, "scores": list(scores)})


def score_rows(version: Evaluation, **equal: Any) -> list[Row]:
    """Each row also has its `position`."""
    return [score_row(cells[1:]) | {"position": cells[0]} for cells in scores_of(version, "position", **equal)]


def subject_numbered(version: Evaluation, number: int) -> Subject:
    subjects = list(outcome_of(version).subjects.values())
    if not 1 <= number <= len(subjects):
        raise NotFound
    return subjects[number - 1]


def scores_for(version: Evaluation, subject: Subject) -> list[Row]:
    """A measurand's scores are stored together, so the primary key finds them."""
    first = sum(row["results"] for row in outcome_of(version).tables["measurands"][: subject.number - 1])
    return score_rows(version, position__gte=first, position__lt=first + subject.row["results"])
