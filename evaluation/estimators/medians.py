"""Scale estimates that go with the median (ISO 13528, Annex C)."""

import math

import numpy as np

from evaluation.estimators.estimate import Floats, Values, ascending, middle

MADE_FACTOR = 1.483
NIQR_FACTOR = 0.7413


def made(values: Values) -> float:
    """The scaled median absolute deviation, 1.483·median|x − median|.

    >>> made([1, 2, 3, 4, 100])
    1.483
    """
    ordered = ascending(values)
    return MADE_FACTOR * middle(np.sort(np.abs(ordered - middle(ordered))))


def niqr(values: Values) -> float:
    """The normalised interquartile range, 0.7413·(Q3 − Q1), with quartiles by linear interpolation.

    >>> round(niqr([1, 2, 3, 4, 100]), 4)
    1.4826
    """
    ordered = ascending(values)
    return NIQR_FACTOR * (_quantile(ordered, 0.75) - _quantile(ordered, 0.25))


def _quantile(ordered: Floats, share: float) -> float:
    place = share * (len(ordered) - 1)
    below, above = float(ordered[math.floor(place)]), float(ordered[math.ceil(place)])
    return below + place % 1 * (above - below)
