"""One stability study of one measurand, as a row of the stability table."""

from collections.abc import Sequence
from statistics import fmean
from typing import Any

from evaluation.estimators.line import Line, fit_line
from evaluation.items import ALLOWED_SHARE
from evaluation.rounding import exceeds
from evaluation.rounds import ItemReading


def time_line(readings: Sequence[ItemReading]) -> Line | None:
    dated = [reading for reading in readings if reading.at]
    return fit_line([float(reading.at) for reading in dated], [float(reading.value) for reading in dated])


def stability(
    readings: Sequence[ItemReading],
    before: float | None = None,
    sigma: float | None = None,
    shelf_life: float | None = None,
) -> dict[str, Any]:
    """`before` is the homogeneity study's mean, for want of day 0. `shelf_life` defaults to the last day."""
    first = [float(reading.value) for reading in readings if reading.at and not float(reading.at)]
    later = [float(reading.value) for reading in readings if not reading.at or float(reading.at)]
    start, end = fmean(first) if first else before, fmean(later) if later else None
    row: dict[str, Any] = {"readings": len(readings), "first_mean": start, "later_mean": end}
    notes = []
    if start is None or end is None:
        missing = "later readings" if end is None else "readings of day 0, or a homogeneity study"
        notes.append(f"There is no difference, as it needs {missing}.")
    else:
        row["difference"] = abs(end - start)
        if sigma:
            row["limit"] = ALLOWED_SHARE * sigma
            row["verdict"] = "not stable" if exceeds(row["difference"], row["limit"], abs(start)) else "stable"
    if line := time_line(readings):
        days = shelf_life or max(float(reading.at or 0) for reading in readings)
        row |= {"slope": line.slope, "slope_u": line.slope_u, "shelf_life": days, "u_stab": days * line.slope_u}
        row["trend"] = "trend" if line.trend else "no trend"
        if level := abs(fmean(first + later)):
            row["u_stab_percent"] = 100 * row["u_stab"] / level
        if not line.slope_u:
            notes.append("The readings lie exactly on a line, so u_stab is zero. They may need more digits.")
    else:
        notes.append("There is no slope or u_stab, as a line needs three readings on at least two stated days.")
    return row | {"note": " ".join(notes)}
