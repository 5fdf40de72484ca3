"""Values as whole numbers of one decimal step, so that differences that are equal in decimal tie.

The step is the twelfth significant digit of the spread of the bulk of the values. It must not come
from the largest or the smallest value, or one wild result would decide which differences tie.
"""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluation.estimators.estimate import Floats

# int64 where that holds them, else Python's integers.
Ticks = NDArray[Any]

SPREAD_DIGITS = 12
# A float holds 15 decimal digits; what follows them is binary noise.
_VALUE_DIGITS = 15
NOISE = 2e-15
_ROOM = 2**60


def bulk_spread(ordered: Floats) -> float:
    """The lower quartile of the distances from the median that are more than noise; infinite without any."""
    centre = ordered[(len(ordered) - 1) // 2]
    return lower_quartile(abs(ordered - centre), abs(centre))


def lower_quartile(distances: Floats, magnitudes: Floats | float) -> float:
    """Of the distances that are more than the noise of values of these magnitudes; infinite without any."""
    real = distances[distances > NOISE * magnitudes]
    if not len(real):
        return math.inf
    real.partition(len(real) // 4)
    return float(real[len(real) // 4])


def to_ticks(values: Floats, spread: float) -> tuple[Ticks, int]:
    """The values in steps of 10^exponent, and that exponent.

    >>> to_ticks(np.array([0.1, 0.1 + 0.2, 1e-30]), spread=1e8)
    (array([100, 300,   0]), -3)
    """
    exponent = max(math.floor(math.log10(spread)) + 1 - SPREAD_DIGITS, -308)
    per_unit = 10.0**-exponent
    far = abs(values) >= 10.0**_VALUE_DIGITS / per_unit
    if not far.any():
        return np.rint(values * per_unit).astype(np.int64), exponent
    ticks = np.rint(np.where(far, 0, values) * per_unit).astype(np.int64)
    exact = [_far_tick(value, exponent) for value in values[far].tolist()]
    if max(map(abs, exact)) >= _ROOM:
        ticks = ticks.astype(object)
    ticks[far] = np.array(exact, dtype=ticks.dtype)
    return ticks, exponent


def _far_tick(value: float, exponent: int) -> int:
    digits, power = f"{value:.{_VALUE_DIGITS - 1}e}".split("e")
    shift = int(power) + 1 - _VALUE_DIGITS - exponent
    return int(digits.replace(".", "")) * 10 ** (shift + 1) // 10


def from_ticks(ticks: int, exponent: int) -> float:
    """The float nearest to ticks·10^exponent."""
    return float(Decimal(f"{ticks}e{exponent}"))


def close_gaps(ordered: Ticks) -> tuple[Ticks, float]:
    """Ticks in order, moved into int64 by narrowing the widest gaps, and the limit below which differences stay."""
    if ordered.dtype != object:
        return ordered, math.inf
    gaps = np.diff(ordered)
    limit = _ROOM // (int((gaps > _ROOM // len(ordered)).sum()) + 1)
    return np.concatenate(([0], np.minimum(gaps, limit).astype(np.int64).cumsum())), limit
