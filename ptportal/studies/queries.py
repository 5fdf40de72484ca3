from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal

from django.db.models import QuerySet

import evaluation
from evaluation.errors import CellError
from evaluation.rounding import plain
from evaluation.units import conversion_power
from ptportal.rounds.models import Round
from ptportal.studies.models import BudgetTerm, Study


def current_studies(round: Round) -> QuerySet[Study]:
    return round.studies.filter(retired_at=None).defer("readings")


def budget_of(round: Round) -> list[evaluation.Term]:
    terms = BudgetTerm.objects.filter(measurand__round=round)
    return list(
        map(
            evaluation.Term._make,
            terms.values_list("measurand__sample__name", "measurand__name", "term", "u_percent", "source"),
        )
    )


def readings_of(
    study_ids: Sequence[int], kind: str, measurands: Mapping[int, evaluation.Measurand]
) -> Iterator[evaluation.ItemReading]:
    """They follow a measurand, given by its id, that has since been renamed or given another unit."""
    for study in Study.objects.filter(pk__in=study_ids, kind=kind):
        for measurand_id, unit, item, replicate, value, at in study.readings:
            if measurand := measurands.get(measurand_id):
                yield evaluation.ItemReading(
                    study.name, *measurand.key, item, replicate, _in_unit(value, unit, measurand.unit), at
                )


def _in_unit(value: str, source: str, target: str) -> str:
    with suppress(CellError):
        if source != target:
            return plain(Decimal(value).scaleb(conversion_power(source, target)))
    return value
