"""Qn: Rousseeuw and Croux, Journal of the American Statistical Association 88 (1993) 1273; ISO 13528, Annex C."""

import math

import numpy as np

from evaluation.estimators.decimal_grid import NOISE, Ticks, bulk_spread, close_gaps, to_ticks
from evaluation.estimators.differences import Differences, pairs_of
from evaluation.estimators.estimate import Floats, Values, ascending

# 1/(√2·Φ⁻¹(5/8)). The 2.2219 of older texts is a slip, and 0.13 % too large.
QN_FACTOR = 2.2191
_SMALL_SAMPLES = (0.3994, 0.9937, 0.5132, 0.8440, 0.6122, 0.8588, 0.6699, 0.8734, 0.7201, 0.8891, 0.7574)
_FEW = 150


def qn(values: Values) -> float:
    """2.2191·b·d, d being the k-th smallest difference of two values, k = h(h − 1)/2 and h = ⌊p/2⌋ + 1.

    The small-sample factor b is that of ISO 13528, Annex C: a table up to p = 12 and a fitted curve beyond,
    not the cruder p/(p + 1.4) and p/(p + 3.8) of Croux and Rousseeuw. Qn is 0 for one value, or when k pairs are equal.

    >>> round(qn([6, 7, 8, 9, 11, 13, 14, 50]), 4)
    4.4597
    """
    ordered = ascending(values)
    count = len(ordered)
    if count < 2:
        return 0.0
    rank = math.comb(count // 2 + 1, 2)
    if count <= _FEW:
        first, second = pairs_of(count)
        differences = ordered[second] - ordered[first]
        differences.partition(rank - 1)
        difference = float(differences[rank - 1])
    else:
        difference = _selected(ordered, rank)
    # Values that differ only by binary noise are equal, and must not pass for a tiny spread.
    if difference <= NOISE * abs(ordered[(count - 1) // 2]):
        return 0.0
    return QN_FACTOR * small_sample_factor(count) * difference


def small_sample_factor(count: int) -> float:
    """The factor b that takes the bias out of Qn for so many normal values."""
    if count - 2 < len(_SMALL_SAMPLES):
        return _SMALL_SAMPLES[count - 2]
    if count % 2:
        return 1 / (1 + (1.6019 + (-2.128 - 5.172 / count) / count) / count)
    return 1 / (1 + (3.6756 + (1.965 + (6.987 - 77 / count) / count) / count) / count)


def _selected(ordered: Floats, rank: int) -> float:
    spread = bulk_spread(ordered)
    if spread == math.inf:
        return 0.0
    ticks = to_ticks(ordered, spread)[0]
    narrowed, limit = close_gaps(ticks)
    difference = _ranked(narrowed, rank)
    if difference >= limit:
        narrowed, difference = ticks, _ranked(ticks, rank)
    # The grid only finds the pair: the values themselves give the difference with all its digits.
    partners = narrowed[:-1].searchsorted(narrowed + difference)
    first = int((narrowed[partners] - narrowed == difference).argmax())
    return float(ordered[partners[first]] - ordered[first])


def _ranked(ordered: Ticks, rank: int) -> int:
    pairs = Differences(ordered, np.ones(len(ordered)))
    if pairs.tied >= rank:
        return 0
    steps = pairs.around(rank)
    return int(steps.differences[steps.reached.searchsorted(rank)])
