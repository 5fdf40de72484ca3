"""What the estimators take and return."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Values = Sequence[float] | Floats

ROBUST_EFFICIENCY = 1.25


@dataclass(frozen=True)
class Estimate:
    """A location with its standard uncertainty, and the spread of the `count` values behind it.

    A `scale` of 0 means that too many values are equal to estimate one; None, that there is one value.
    """

    location: float
    scale: float | None
    uncertainty: float | None
    count: int

    @classmethod
    def robust(cls, location: float, scale: float, count: int) -> "Estimate":
        """With the uncertainty 1.25·s/√p of ISO 13528. p counts the values used, not those reported."""
        if count < 2:
            return cls(location, None, None, count)
        return cls(location, scale, ROBUST_EFFICIENCY * scale / math.sqrt(count) or None, count)


def ascending(values: Values) -> Floats:
    """The values in order, checked to be at least one and all finite."""
    array = np.array(values, dtype=np.float64)
    if array.ndim != 1 or not array.size:
        raise ValueError("A flat sequence of at least one number is needed.")
    array.sort()
    if not (math.isfinite(array[0]) and math.isfinite(array[-1])):
        raise ValueError("Every value must be a finite number.")
    return array


def middle(ordered: Floats) -> float:
    """The median of values that are already in order."""
    return (float(ordered[(len(ordered) - 1) // 2]) + float(ordered[len(ordered) // 2])) / 2
