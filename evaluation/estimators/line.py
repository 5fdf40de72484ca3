"""A straight line by least squares."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from evaluation.estimators.estimate import Values
from evaluation.rounding import NOISE


@dataclass(frozen=True)
class Line:
    """`slope_u` is the slope's standard error. `trend` says that it differs from 0 at the two-sided 5 % level."""

    intercept: float
    slope: float
    slope_u: float
    trend: bool


def fit_line(xs: Values, ys: Values) -> Line | None:
    """None with fewer than three points, or if all have one x.

    >>> fit_line([0, 1, 2], [1, 3, 5])
    Line(intercept=1.0, slope=2.0, slope_u=0.0, trend=True)
    """
    x, y = np.asarray(xs, float), np.asarray(ys, float)
    if len(x) < 3 or x.min() == x.max():
        return None
    across, up = x - x.mean(), y - y.mean()
    up[np.abs(up) <= NOISE * np.abs(y).max()] = 0
    slope = float(across @ up / (across @ across))
    error = math.sqrt(float(((up - slope * across) ** 2).sum() / (len(x) - 2) / (across @ across)))
    return Line(
        float(y.mean() - slope * x.mean()), slope, error, abs(slope) > float(stdtrit(len(x) - 2, 0.975)) * error
    )
