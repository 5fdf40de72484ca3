"""Hold each measurand's studies against its σ."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from evaluation.assessment import Assessment
from evaluation.items.homogeneity import homogeneity
from evaluation.items.stability import stability
from evaluation.rounds import ItemReading, Round

# Readings further than this factor from the assigned value are taken to be on an instrument's own scale.
SAME_SCALE = 3
Studies = dict[str, list[ItemReading]]


def by_study(readings: Sequence[ItemReading]) -> dict[tuple[str, str], Studies]:
    """By sample and measurand, then by study."""
    grouped: dict[tuple[str, str], Studies] = defaultdict(lambda: defaultdict(list))
    for reading in readings:
        grouped[reading.sample, reading.measurand][reading.study].append(reading)
    return grouped


def check_items(round: Round, assessments: Sequence[Assessment], needs_sigma: bool) -> None:
    alike, lasting = by_study(round.homogeneity), by_study(round.stability)
    for found in assessments:
        for study, readings in alike[found.measurand.key].items():
            sigma, note = _sigma_for(found, readings, needs_sigma)
            found.homogeneity.append(_finished(homogeneity(readings, sigma), study, note))
        means = {row["study"]: row["mean"] for row in found.homogeneity}
        for study, readings in lasting[found.measurand.key].items():
            sigma, note = _sigma_for(found, readings, needs_sigma)
            before = means.get(study, next(iter(means.values()), None))
            found.stability.append(_finished(stability(readings, before, sigma, found.options.shelf_life), study, note))
        found.warnings += [warning for row in (*found.homogeneity, *found.stability) if (warning := item_warning(row))]


def _sigma_for(found: Assessment, readings: Sequence[ItemReading], needed: bool) -> tuple[float | None, str]:
    if not found.sigma or not found.assigned:
        return None, "There is no σ to hold this against." * needed
    level, assigned = fmean(float(reading.value) for reading in readings), found.assigned.value
    if level > 0 and assigned > 3 * found.sigma and not 1 / SAME_SCALE < level / assigned < SAME_SCALE:
        return (
            found.sigma * level / assigned,
            "The readings are not on the assigned value's scale, so σ is scaled to them.",
        )
    return found.sigma, ""


def _finished(row: dict[str, Any], study: str, note: str) -> dict[str, Any]:
    return row | {"study": study, "note": f"{row['note']} {note}".strip()}


def item_warning(row: dict[str, Any]) -> str:
    """For a row of either table."""
    study = f" in the study “{row['study']}”" * bool(row["study"])
    if row.get("verdict") == "not homogeneous":
        softened = ", though they pass the expanded criterion" * (row.get("expanded_verdict") == "homogeneous")
        return f"The items differ by more than 0.3σ{study}{softened}."
    if row.get("verdict") == "not stable":
        return f"The items changed by more than 0.3σ{study}."
    return f"The readings show a trend with {'position' if 'items' in row else 'time'}{study}." * (
        row.get("trend") == "trend"
    )
