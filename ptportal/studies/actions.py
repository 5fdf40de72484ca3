from collections import defaultdict
from collections.abc import Sequence

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from evaluation import ItemReading, Term
from evaluation.tables.limits import UPLOAD
from evaluation.tables.sources import values_table
from evaluation.tables.studies import STUDIES, read_budget, read_study
from evaluation.tables.table import Table
from ptportal import storage
from ptportal.accounts.actors import Actor
from ptportal.refusals import Invalid, NotFound
from ptportal.rounds.actions.lifecycle import record_in
from ptportal.rounds.models import Measurand, Round
from ptportal.rounds.queries import locked_for_coordinator, measurands_of
from ptportal.studies.models import BudgetTerm, Study
from ptportal.studies.queries import budget_of, current_studies


def _by_key(round: Round) -> dict[tuple[str, str], Measurand]:
    return {(item.sample.name, item.name): item for item in round.measurands.select_related("sample")}


@transaction.atomic
def upload_readings(round: Round, *, kind: str, name: str = "", data: bytes, file_name: str, actor: Actor) -> list[str]:
    """Return the reader's warnings. `name` is the study's, for a table with no such column."""
    round = locked_for_coordinator(round, actor)
    measurands = measurands_of(round)
    table = values_table(data, file_name, STUDIES[kind], measurands, None, UPLOAD)
    if not (readings := read_study(table, kind, measurands, name)):
        raise Invalid(_("The table holds no reading."))
    save_studies(round, kind, readings, file_digest=storage.store(data), actor=actor)
    return [str(warning) for warning in table.warnings]


@transaction.atomic
def save_studies(
    round: Round, kind: str, readings: Sequence[ItemReading], *, file_digest: str = "", actor: Actor
) -> None:
    """Each study takes the place of one with the same name."""
    round = locked_for_coordinator(round, actor)
    measurands, studies = _by_key(round), defaultdict(list)
    for study, sample, name, *cells in readings:
        studies[study].append([measurands[sample, name].pk, measurands[sample, name].unit, *cells])
    for study, rows in studies.items():
        replaced = [
            old.pk for old in current_studies(round).filter(kind=kind) if old.name.casefold() == study.casefold()
        ]
        Study.objects.filter(pk__in=replaced).update(retired_at=timezone.now())
        Study.objects.create(round=round, kind=kind, name=study, readings=rows, reading_count=len(rows))
        after = {
            "kind": kind,
            "study": study,
            "readings": len(rows),
            "replaces": bool(replaced),
            "file_digest": file_digest,
        }
        record_in(round, actor, "study.save", after=after)


@transaction.atomic
def remove_study(round: Round, study_id: int, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    study = current_studies(round).filter(pk=study_id).first()
    if study is None:
        raise NotFound
    Study.objects.filter(pk=study.pk).update(retired_at=timezone.now())
    record_in(round, actor, "study.remove", before={"kind": study.kind, "study": study.name})


@transaction.atomic
def import_budget(round: Round, table: Table, *, actor: Actor) -> None:
    round = locked_for_coordinator(round, actor)
    set_budget(round, read_budget(table, measurands_of(round)), actor=actor)


@transaction.atomic
def set_budget(round: Round, terms: Sequence[Term], *, actor: Actor) -> None:
    """In place of all that were entered before."""
    round = locked_for_coordinator(round, actor)
    measurands, before = _by_key(round), budget_of(round)
    BudgetTerm.objects.filter(measurand__round=round).delete()
    BudgetTerm.objects.bulk_create(
        BudgetTerm(
            measurand=measurands[item.sample, item.measurand],
            term=item.term,
            u_percent=item.u_percent,
            source=item.source,
        )
        for item in terms
    )
    if before or terms:
        record_in(round, actor, "budget.save", before={"terms": before}, after={"terms": list(terms)})
