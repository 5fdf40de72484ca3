"""The unequal limits of the z_U score (ISO/TS 20612), which allow for results that cannot fall below zero."""

import math
from statistics import NormalDist

_FAR = 38.0  # Beyond this many standard deviations a tail is 0 in binary.


def quality_limits(relative_sigma: float, quality_limit: float = 2) -> tuple[float, float]:
    """k₁ and k₂, the limits in σ below and above the assigned value X, for σ/X above 0.

    The risk that they leave is that of ±`quality_limit` exactly: the standard's table needs 0.0455, not its 0.05.
    k₁ reaches 0 when σ is several times X.

    >>> [round(k, 4) for k in quality_limits(0.05)]
    [1.9525, 2.0525]
    """
    zero = 1 / relative_sigma
    both_tails = _tail(zero) + 2 * _tail(quality_limit) * (1 - _tail(zero))

    def upper_for(lower: float) -> float:
        rest = both_tails - _tail(lower)
        return -NormalDist().inv_cdf(rest) if rest > 0 else _FAR

    low, high = -NormalDist().inv_cdf(both_tails), min(zero, _FAR)
    while low < (lower := (low + high) / 2) < high:
        upper = upper_for(lower)
        if (upper + zero) * math.exp(-(upper**2) / 2) > (zero - lower) * math.exp(-(lower**2) / 2):
            high = lower
        else:
            low = lower
    return lower, upper_for(lower)


def _tail(distance: float) -> float:
    return math.erfc(distance / math.sqrt(2)) / 2
