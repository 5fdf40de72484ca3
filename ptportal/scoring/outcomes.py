"""A stored evaluation in the form that charts and documents take. The caller has passed `get_evaluation`."""

from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any

from evaluation.columns import COLUMNS
from evaluation.outcome import Key, Outcome, Subject
from ptportal.refusals import NotFound
from ptportal.scoring.inputs import defined_round
from ptportal.scoring.models import Evaluation
from ptportal.scoring.queries import Row, score_row, scores_of, table_rows


def outcome_of(version: Evaluation) -> Outcome:
    """Every table but the scores. It is shared between requests, so change nothing in it."""
    return _loaded(version.pk, version.created_at)


@lru_cache(maxsize=16)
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


def spans_of(version: Evaluation) -> dict[Key, range]:
    """A measurand's scores are stored together, so the primary key finds them by their positions."""
    subjects = outcome_of(version).subjects
    edges = accumulate((subject.row["results"] for subject in subjects.values()), initial=0)
    return {key: range(*ends) for key, ends in zip(subjects, pairwise(edges), strict=True)}


def scores_for(version: Evaluation, subject: Subject) -> list[Row]:
    span = spans_of(version)[subject.definition.key]
    return score_rows(version, position__gte=span.start, position__lt=span.stop)
