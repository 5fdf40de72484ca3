"""Qn: Rousseeuw and Croux, Journal of the American Statistical Association 88 (1993) 1273; ISO 13528, Annex C."""

import math

import numpy as np

from evaluation.estimators.decimal_grid import Ticks, bulk_spread, close_gaps, to_ticks
from evaluation.estimators.differences import Differences, pairs_of
from evaluation.estimators.estimate import Floats, Values, ascending

QN_FACTOR = 2.2219
_SMALL_SAMPLES = {2: 0.399, 3: 0.994, 4: 0.512, 5: 0.844, 6: 0.611, 7: 0.857, 8: 0.669, 9: 0.872}
_FEW = 150


def qn(values: Values) -> float:
    """2.2219·b·d, d being the k-th smallest difference of two values, k = h(h − 1)/2 and h = ⌊p/2⌋ + 1.

    It is 0 for one value, or when k pairs are equal.

    >>> round(qn([6, 7, 8, 9, 11, 13, 14, 50]), 4)
    4.4594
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
    return QN_FACTOR * small_sample_factor(count) * difference


def small_sample_factor(count: int) -> float:
    """The factor b that takes the bias out of Qn for so many normal values."""
    return _SMALL_SAMPLES.get(count) or count / (count + (1.4 if count % 2 else 3.8))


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
