"""The Q method of ISO 13528, Annex C and ISO/TS 20612: standard deviations from a quantile of the differences."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from evaluation.estimators.decimal_grid import Ticks, bulk_spread, close_gaps, from_ticks, lower_quartile, to_ticks
from evaluation.estimators.differences import FEW, Differences, Indices, Steps, pairs_of
from evaluation.estimators.estimate import Floats, Values

Counts = NDArray[np.integer]

_REPRODUCIBILITY_LEVEL = 0.25
_REPEATABILITY_LEVEL = 0.5
_NORMAL = NormalDist()


def q_method(values: Values | Sequence[Values]) -> float:
    """The reproducibility standard deviation s_R, of one value or one sequence of replicates for each laboratory.

    H(d) is the share of between-laboratory pairs that differ by at most d, a pair from laboratories with
    n₁ and n₂ replicates weighing 1/(n₁n₂). G joins the midpoints of its steps, from G(0) = 0. With
    q = 0.25 + 0.75·H(0), s_R = G⁻¹(q) / (√2·Φ⁻¹(0.5 + 0.5q)). It is 0 for one laboratory or equal values.

    ISO/TS 20612 prints 5.0729 for the first example, from a rounded quantile.

    >>> round(q_method([6, 7, 8, 9, 11, 13, 14, 50]), 4)
    5.0723
    >>> round(q_method([[6, 7], [8], [9, 11, 13], [14, 50]]), 4)
    4.9931
    """
    try:
        table = np.asarray(values, dtype=np.float64)
    except ValueError:
        laboratories = [np.atleast_1d(np.asarray(replicates, dtype=np.float64)) for replicates in values]
        return reproducibility_sd(np.concatenate(laboratories), np.array(list(map(len, laboratories))))
    if table.ndim not in (1, 2) or not table.size:
        raise ValueError("At least one number is needed, or one sequence of replicates for each laboratory.")
    return reproducibility_sd(table.ravel(), np.full(len(table), table.size // len(table)))


def reproducibility_sd(singles: Floats, counts: Counts) -> float:
    """s_R as in `q_method`, of `singles` laid out laboratory after laboratory, `counts[i]` each.

    >>> round(reproducibility_sd(np.array([6.0, 7, 8, 9, 11, 13, 14, 50]), np.array([2, 1, 3, 2])), 4)
    4.9931
    """
    singles, counts = _checked(singles, counts)
    if len(counts) < 2:
        return 0.0
    spread = bulk_spread(np.sort(singles))
    if len(singles) > len(counts):
        # A wild laboratory may hold most of the single values.
        spread = min(spread, bulk_spread(np.sort(np.minimum.reduceat(singles, counts.cumsum() - counts))))
    if spread == math.inf:
        return 0.0
    ticks, exponent = to_ticks(singles, spread)
    if len(singles) <= FEW:
        return _from_listed(_between_laboratories(ticks, counts), _REPRODUCIBILITY_LEVEL, exponent)
    order = singles.argsort()
    narrowed, limit = close_gaps(ticks[order])
    steps, tied, total = _select(narrowed, order, counts)
    if len(steps.differences) and steps.differences[-1] >= limit:
        # The quantile borders on a difference that was narrowed: only long integers hold it.
        steps, tied, total = _select(ticks[order], order, counts)
    return _deviation(steps, tied, total, _REPRODUCIBILITY_LEVEL, exponent)


def repeatability_sd(singles: Floats, counts: Counts) -> float | None:
    """The repeatability standard deviation s_r, or None without replicates.

    As s_R, but over the pairs within laboratories, each laboratory weighing the same, with q = 0.5 + 0.5·H(0).

    >>> round(repeatability_sd(np.array([6.0, 7, 8, 10, 11, 14]), np.array([2, 2, 2])), 4)
    2.0967
    """
    singles, counts = _checked(singles, counts)
    if len(singles) == len(counts):
        return None
    first, second = _within_laboratories(counts)
    spread = lower_quartile(abs(singles[first] - singles[second]), abs(singles[first]))
    if spread == math.inf:
        return 0.0
    ticks, exponent = to_ticks(singles, spread)
    pairs = np.maximum(counts * (counts - 1) // 2, 1)
    weights = _reciprocals(pairs).repeat(counts)[first]
    return _from_listed(Steps.of(abs(ticks[first] - ticks[second]), weights), _REPEATABILITY_LEVEL, exponent)


def _checked(singles: Floats, counts: Counts) -> tuple[Floats, Indices]:
    singles, sizes = np.asarray(singles, dtype=np.float64), np.asarray(counts, dtype=np.intp)
    if singles.ndim != 1 or sizes.ndim != 1 or sizes.sum() != len(singles) or sizes.min(initial=1) < 1:
        raise ValueError("Each laboratory needs a flat sequence of at least one number, and each number a laboratory.")
    if not np.isfinite(singles).all():
        raise ValueError("Every value must be a finite number.")
    return singles, sizes


def _reciprocals(counts: Indices) -> Floats:
    """In proportion to 1/count. Whole numbers where they can be small, since sums of those are exact."""
    multiple = math.lcm(*np.bincount(counts).nonzero()[0].tolist())
    return (multiple if multiple < 2**20 else 1) / counts


def _within_laboratories(counts: Indices) -> tuple[Indices, Indices]:
    places = np.arange(counts.sum())
    later = counts.cumsum().repeat(counts) - places - 1
    first = places.repeat(later)
    return first, np.arange(len(first)) + (places + later + 1 - later.cumsum())[first]


def _between_laboratories(ticks: Ticks, counts: Indices) -> Steps:
    first, second = pairs_of(len(ticks))
    if len(ticks) == len(counts):
        return Steps.of(abs(ticks[first] - ticks[second]), None)
    laboratory = np.arange(len(counts)).repeat(counts)
    apart = laboratory[first] != laboratory[second]
    first, second = first[apart], second[apart]
    weights = _reciprocals(counts)[laboratory]
    return Steps.of(abs(ticks[first] - ticks[second]), weights[first] * weights[second])


def _select(ordered: Ticks, order: Indices, counts: Indices) -> tuple[Steps, float, float]:
    weights = _reciprocals(counts).repeat(counts)
    ticks = np.empty_like(ordered)
    ticks[order] = ordered
    first, second = _within_laboratories(counts)
    pairs = Differences(ordered, weights[order], (abs(ticks[first] - ticks[second]), weights[first] ** 2))
    target = pairs.tied + _REPRODUCIBILITY_LEVEL * (pairs.total - pairs.tied)
    return pairs.around(target), pairs.tied, pairs.total


def _from_listed(steps: Steps, level: float, exponent: int) -> float:
    total = float(steps.reached[-1])
    if steps.differences[0] == 0:
        steps = Steps(steps.differences[1:], steps.reached[1:], float(steps.reached[0]))
    return _deviation(steps, steps.before, total, level, exponent)


def _deviation(steps: Steps, tied: float, total: float, level: float, exponent: int) -> float:
    """G⁻¹(q) / (√2·Φ⁻¹(0.5 + 0.5q)), with H, G and q all multiplied by `total`."""
    if not len(steps.differences):
        return 0.0

    def corner(place: int) -> tuple[float, float]:
        if place < 0:
            return 0.0, 0.0
        previous = steps.reached[place - 1] if place else steps.before
        return from_ticks(int(steps.differences[place]), exponent), float(steps.reached[place] + previous) / 2

    target = tied + level * (total - tied)
    place = int(steps.reached.searchsorted(target))
    (start, low), (end, high) = corner(place - 1), corner(place)
    if high < target and place + 1 < len(steps.differences):
        (start, low), (end, high) = (end, high), corner(place + 1)
    quantile = start + (end - start) * ((target - low) / (high - low))
    return quantile / (math.sqrt(2) * _NORMAL.inv_cdf(0.5 + 0.5 * target / total))
