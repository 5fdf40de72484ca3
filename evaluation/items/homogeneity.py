"""One homogeneity study of one measurand, as a row of the homogeneity table (ISO 13528, Annex B)."""

import math
from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from scipy.special import chdtri

from evaluation.estimators.anova import Anova, Groups, anova, cochran
from evaluation.estimators.line import Line, fit_line
from evaluation.items import ALLOWED_SHARE
from evaluation.rounding import exceeds
from evaluation.rounds import ItemReading

_FIGURES = ("ms_between", "ms_within", "f", "effective_n", "s_within", "s_between", "u_bb_min", "u_bb")


def by_item(readings: Sequence[ItemReading]) -> dict[str, list[ItemReading]]:
    items = defaultdict(list)
    for reading in readings:
        items[reading.item].append(reading)
    return items


def position_line(readings: Sequence[ItemReading]) -> Line | None:
    """Through the items' means, as the replicates of one item say nothing more of a trend."""
    placed = by_item([reading for reading in readings if reading.at]).values()
    return fit_line(
        *([fmean(float(getattr(one, name)) for one in item) for item in placed] for name in ("at", "value"))
    )


def homogeneity(readings: Sequence[ItemReading], sigma: float | None = None) -> dict[str, Any]:
    """`sigma` is on the readings' scale. What cannot be computed is left out, and `note` says why."""
    items = by_item(readings)
    groups = Groups.of([sorted(float(reading.value) for reading in item) for item in items.values()])
    row: dict[str, Any] = {"items": len(items), "readings": len(readings), "mean": groups.mean}
    if line := position_line(readings):
        row |= {"slope": line.slope, "slope_u": line.slope_u, "trend": "trend" if line.trend else "no trend"}
    if len(items) < 2:
        return row | {"note": "One item says nothing of the differences between items, so there is no ANOVA."}
    if len(readings) == len(items):
        return row | {"note": "With a single reading of each item there is no ANOVA: it needs replicates."}
    found, notes = anova(groups), []
    row |= {name: getattr(found, name) for name in _FIGURES} | {"f_limit": found.f_limit(0.05)}
    if not found.ms_within:
        notes.append(
            "The replicates do not vary, so there is no F, and u_bb may be too small. They may need more digits."
        )
    if found.mean:
        row["u_bb_percent"] = 100 * found.u_bb / abs(found.mean)
    else:
        notes.append("The mean is zero, so u_bb is no percentage of it.")
    if test := cochran(groups, 0.05):
        flagged = ";".join(list(items)[at] for at in test.flagged)
        row |= {"cochran": test.statistic, "cochran_limit": test.limit, "flagged": flagged}
    if sigma:
        row["limit"], row["verdict"] = _judged(found, ALLOWED_SHARE * sigma)
        if (groups.counts == 2).all():
            row["expanded_limit"], row["expanded_verdict"] = _judged(found, _expanded_limit(found, row["limit"]))
    return row | {"note": " ".join(notes)}


def _judged(found: Anova, limit: float) -> tuple[float, str]:
    return limit, "not homogeneous" if exceeds(found.s_between, limit, abs(found.mean)) else "homogeneous"


def _expanded_limit(found: Anova, limit: float) -> float:
    """For duplicates: it allows for the chance in so few readings."""
    first, second = float(chdtri(found.df_between, 0.05)) / found.df_between, (found.f_limit(0.05) - 1) / 2
    return math.sqrt(first * limit**2 + second * found.ms_within)
