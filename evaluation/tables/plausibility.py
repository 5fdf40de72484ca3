"""Warnings about results that can be read but are hard to believe.

They draw only on the sender's own figures and on what every participant is told, so they give nothing away.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from evaluation.errors import Problem
from evaluation.rounding import exceeds, plain, round_significant
from evaluation.rounds import Measurand
from evaluation.tables.results import Reading
from evaluation.units import display_unit, mass_fraction_factor

TINY_UNCERTAINTY = 0.001


def warn_of_implausible(reading: Reading, measurands: Sequence[Measurand]) -> None:
    """Add to the reading's warnings."""
    table, columns = reading.table, reading.columns
    by_key = {measurand.key: measurand for measurand in measurands}
    fractions: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    rows = zip(*(columns[name] for name in ("participant", "sample", "measurand", "value", "uncertainty")), strict=True)
    for index, (participant, sample, name, value, uncertainty) in enumerate(rows):
        measurand = by_key.get((sample, name))
        if measurand is None or not value or value[0] in "<>n":
            continue
        for column, message in _doubts(measurand, value, uncertainty):
            table.warn(index, column, message)
        if 0 < (fraction := float(value) * (mass_fraction_factor(measurand.unit) or 0)) <= 1:
            # Of several results for one measurand the lowest counts, so that the sum errs on the quiet side.
            fractions[participant, sample][name] = min(fraction, fractions[participant, sample].get(name, 1))
    for (participant, sample), shares in fractions.items():
        if exceeds(total := sum(shares.values()), 1, len(shares)):
            whose = f" of {participant}" * ("participant" in table.columns) + f" in {sample}" * bool(sample)
            message = f"The mass fractions{whose} add up to {plain(round_significant(100 * total, 4))} %."
            table.warnings.append(Problem(message, table.name))


def _doubts(measurand: Measurand, value: str, uncertainty: str) -> Iterator[tuple[str, str]]:
    number, unit = float(value), display_unit(measurand.unit)
    if exceeds(number * (mass_fraction_factor(measurand.unit) or 0), 1):
        yield "value", f"{value} {unit} is more than 100 %. Check the unit."
    elif number < float(measurand.plausible_min or "-inf"):
        yield (
            "value",
            f"{value} is below the expected range, which starts at {measurand.plausible_min} {unit}. Check the unit.",
        )
    elif number > float(measurand.plausible_max or "inf"):
        yield (
            "value",
            f"{value} is above the expected range, which ends at {measurand.plausible_max} {unit}. Check the unit.",
        )
    if measurand.decimals and max(0, -int(Decimal(value).as_tuple().exponent)) != int(measurand.decimals):
        yield "value", f"The round asks for {measurand.decimals} decimals. The value is kept as it is."
    if not uncertainty:
        return
    if not (spread := float(uncertainty)):
        yield "uncertainty", "The uncertainty is zero. Leave it empty if you have none."
    elif exceeds(TINY_UNCERTAINTY * abs(number), spread):
        yield "uncertainty", "The uncertainty is below 0.1 % of the value. Is it in the same unit, and complete?"
    elif spread > abs(number):
        yield "uncertainty", "The uncertainty is larger than the value. If it is a percentage, add the % sign."
