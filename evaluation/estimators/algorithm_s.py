"""Algorithm S of ISO 5725-5 and ISO 13528."""

import math

import numpy as np
from scipy.special import chdtr, chdtri

from evaluation.estimators.estimate import Values, ascending, middle


def algorithm_s(deviations: Values, freedom: float) -> float:
    """A robust pooled value of standard deviations that each have `freedom` degrees of freedom. 0 if most are 0.

    >>> round(algorithm_s([1, 1, 1, 1, 50], 1), 2)
    1.66
    """
    spreads = ascending(deviations)
    if spreads[0] < 0 or freedom <= 0:
        raise ValueError("Standard deviations cannot be negative, and need some degrees of freedom.")
    cut = float(chdtri(freedom, 0.1))
    limit_factor = math.sqrt(cut / freedom)
    adjustment = 1 / math.sqrt(float(chdtr(freedom + 2, cut)) + 0.1 * limit_factor**2)
    pooled = start = middle(spreads)
    for _ in range(10_000):
        before, pooled = pooled, adjustment * math.sqrt(float((np.minimum(spreads, limit_factor * pooled) ** 2).mean()))
        if abs(pooled - before) <= 1e-13 * start:
            break
    return pooled
