"""Reads of evaluations. `get_evaluation` is the gate: the rest take what it returned."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from evaluation.columns import COLUMNS
from evaluation.tables.writing import rows_csv
from ptportal.jobs.models import Job
from ptportal.jobs.queries import newest_job
from ptportal.refusals import Conflict, NotFound
from ptportal.rounds.models import Round
from ptportal.rounds.queries import Access
from ptportal.scoring.inputs import current_inputs, digest_of
from ptportal.scoring.models import Evaluation, Score, score_field

EVALUATION_JOB = "evaluate"
# What follows publication. The apps above this one handle the last two.
ANNOUNCEMENT_JOB, PUBLICATION_JOB, DASHBOARDS_JOB = "announce-scores", "issue-documents", "render-dashboards"
SCORE_FIELDS = tuple(map(score_field, COLUMNS["scores"]))

Row = dict[str, Any]


def visible_evaluations(access: Access) -> QuerySet[Evaluation]:
    """Every version for a coordinator; for a participant, those that were published."""
    versions = access.round.evaluations.defer("inputs", "issue")
    return versions if access.coordinates else versions.exclude(published_at=None)


def get_evaluation(access: Access, version: str | None = None, *, newest: bool = False) -> Evaluation:
    """That version; else the published one; else, or if `newest`, the newest that the actor may see."""
    versions = visible_evaluations(access)
    if version:
        is_number = version.isascii() and version.isdecimal() and len(version) < 9
        versions = versions.filter(version=version) if is_number else versions.none()
    elif access.round.published_version and not newest:
        versions = versions.filter(version=access.round.published_version)
    found = versions.first()
    if found is None:
        raise NotFound
    return found


def evaluation_for_dashboard(access: Access, version: str | None = None) -> Evaluation:
    """As `get_evaluation`, but until publication a participant gets the preliminary version, if there is one."""
    round = access.round
    if round.preliminary_version and not round.published_version and not access.coordinates:
        return round.evaluations.defer("inputs").get(version=round.preliminary_version)
    return get_evaluation(access, version)


def changes_in(version: Evaluation) -> list[Row]:
    """The signals that differ from those of the version that was published when this one was made."""
    return version.tables.filter(name="changes").values_list("rows", flat=True).first() or []


def is_stale(version: Evaluation, round: Round) -> bool:
    return version.digest != digest_of(current_inputs(round))


def reviewed_evaluation(round: Round, version: int | None) -> Evaluation:
    """The newest, if it is current and is the one that the coordinator saw."""
    newest = round.evaluations.defer("inputs").first()
    if newest is None or round.status not in (Round.Status.EVALUATED, Round.Status.PUBLISHED):
        raise Conflict(_("The round has not been evaluated yet."))
    if is_stale(newest, round):
        raise Conflict(_("The round's inputs have changed since it was evaluated. Evaluate it again."))
    if version not in (None, newest.version):
        raise Conflict(_("The newest evaluation is version %d. Review that one first.") % newest.version)
    return newest


def evaluation_job(access: Access) -> Job | None:
    return newest_job(EVALUATION_JOB, access.round.pk) if access.coordinates else None


def table_rows(version: Evaluation, name: str) -> list[Row]:
    """A whole table but the scores. A column that is newer than the version is empty."""
    stored = version.tables.filter(name=name).values_list("rows", flat=True).first() or []
    return [{column: row.get(column) for column in COLUMNS[name]} for row in stored]


def scores_of(version: Evaluation, *before: str, **equal: Any) -> QuerySet[Score, tuple[Any, ...]]:
    """Rows of the scores table as tuples, which `score_row` names."""
    return version.scores.filter(**equal).values_list(*before, *SCORE_FIELDS)


def score_row(cells: tuple[Any, ...]) -> Row:
    return dict(zip(COLUMNS["scores"], cells, strict=True))


def table_cells(version: Evaluation, name: str) -> Iterable[Iterable[Any]]:
    if name not in COLUMNS:
        raise NotFound
    return (
        scores_of(version).iterator(5000) if name == "scores" else (row.values() for row in table_rows(version, name))
    )


def table_csv(version: Evaluation, name: str) -> Iterator[str]:
    cells = table_cells(version, name)
    return rows_csv(COLUMNS[name], cells)


def issue_of(round: Round) -> dict[str, Any]:
    """What documents would now say besides the figures."""
    taking_part = round.participations.filter(revision__gt=0, withdrawn_at=None)
    named = set(taking_part.filter(may_be_named=True).values_list("laboratory__name", flat=True))
    return {
        "title": round.title,
        "material": round.material,
        "provider": round.programme.provider or round.programme.name,
        "texts": round.report_texts
        | {name: getattr(round, name) for name in ("matrix", "preparation", "checks", "staff")},
        "laboratories": sorted(filter(None, named)),
    }
