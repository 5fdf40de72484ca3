"""Critical values under normality: Grubbs' from Student's t, the others from the table that `simulate` writes.

A lookup gives None for a number of values outside its range, and refuses a level that the table lacks.
"""

import csv
import math
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from scipy.special import stdtrit

from evaluation.estimators.estimate import Values
from evaluation.rounding import exceeds, round_at

TABLE = Path(__file__).with_name("quantiles.csv")

Columns = dict[str, dict[int, float]]


def G(n: int, t: float) -> float:
    """Grubbs' limit for |x − mean|/s at one end of n values, at the level t (Technometrics 11 (1969) 1).

    >>> round(G(12, 0.025), 3)
    2.412
    """
    if n < 3 or not 0 < t < 1:
        raise ValueError("Grubbs' limit needs at least 3 values and a level between 0 and 1.")
    square = float(stdtrit(n - 2, t / n)) ** 2
    return (n - 1) / math.sqrt(n) * math.sqrt(square / (n - 2 + square))


@lru_cache(maxsize=4096)
def G2(n: int) -> float:
    """G(n, 0.025) to two decimals. ★ The published marks follow a printed table, not the exact limit."""
    return float(round_at(G(n, 0.025), -2))


def grubbs_ratio_limit(n: int) -> float:
    """The lower limit of Σd² without the farthest value over Σd² with it: G(n, 0.025) in another form."""
    return 1 - n * (G(n, 0.025) / (n - 1)) ** 2


def kurtosis_limit(n: int) -> float | None:
    """The 0.95 quantile of n·Σd⁴/(Σd²)², for 5 to 100 values."""
    return quantiles("kurtosis", 0.95).get(n)


def skewness_limit(n: int) -> float | None:
    """The 0.95 quantile of √n·Σd³/(Σd²)^1.5, for 5 to 60 values."""
    return quantiles("skewness", 0.95).get(n)


def range_limit(n: int) -> float | None:
    """The 0.95 quantile of range/s, for 4 to 100 values."""
    return quantiles("range", 0.95).get(n)


def dixon_limit(n: int, probability: float) -> float | None:
    """The 0.95, 0.975 or 0.99 quantile of Dixon's ratio at one end, for 3 to 100 values."""
    return quantiles("dixon", probability).get(n)


def grubbs_pair_limit(n: int, alpha: float) -> float | None:
    """The 0.05 or 0.01 quantile of Σd² without the two values at one end over Σd², for 4 to 100 values."""
    return quantiles("pair", alpha).get(n)


def lilliefors_limit(n: int, alpha: float) -> float | None:
    """The upper 0.05 or 0.01 point of the Kolmogorov–Smirnov distance from a fitted normal, from 4 values on."""
    column = quantiles("lilliefors", 1 - alpha)
    if n in column or n < min(column):
        return column.get(n)
    # Times √n + 0.25 the limit is all but constant, so it can be interpolated, and held beyond the table.
    steady = [limit * (math.sqrt(size) + 0.25) for size, limit in column.items()]
    return float(np.interp(n, list(column), steady)) / (math.sqrt(n) + 0.25)


def dixon_form(n: int) -> tuple[int, int]:
    """The i and j of Dixon's r_ij: how many gaps it spans at the tested end, and how many it omits at the other."""
    return (1, 0) if n <= 7 else (1, 1) if n <= 10 else (2, 1) if n <= 13 else (2, 2)


def dixon_ratios(ordered: Values) -> tuple[float, float]:
    """Dixon's ratio at the low and at the high end of ascending values. An end with no gap has 0.

    >>> dixon_ratios([1, 2, 3, 5, 11])
    (0.1, 0.6)
    """
    if len(ordered) < 3:
        raise ValueError("Dixon's ratio needs at least 3 values.")
    spanned, omitted = dixon_form(len(ordered))

    def ratio(end: float, neighbour: float, opposite: float) -> float:
        gap = abs(end - neighbour)
        return float(gap / abs(end - opposite)) if exceeds(gap, 0, abs(end)) else 0.0

    return (
        ratio(ordered[0], ordered[spanned], ordered[-1 - omitted]),
        ratio(ordered[-1], ordered[-1 - spanned], ordered[omitted]),
    )


def quantiles(statistic: str, probability: float) -> dict[int, float]:
    """One column of the shipped table, by the number of values."""
    try:
        return shipped()[column_name(statistic, probability)]
    except KeyError:
        raise ValueError(f"The table has no {probability:g} quantile of the {statistic} statistic.") from None


def column_name(statistic: str, probability: float) -> str:
    return f"{statistic}_{probability:g}"


@cache
def shipped() -> Columns:
    return read_columns(TABLE)


def read_columns(path: Path) -> Columns:
    """The filled cells of a CSV file with a column `n`."""
    columns: Columns = {}
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            n = int(row.pop("n"))
            for name, cell in row.items():
                if cell:
                    columns.setdefault(name, {})[n] = float(cell)
    return columns
