"""σ as a power of the level, fitted across the samples of one measurand (ISO/TS 20612)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri

from evaluation.estimators.estimate import Floats, Mask, Values

FEWEST_SAMPLES = 4
ALPHA = 0.05
SLOPE_LIMIT = 3.84
GROSS_DEVIATION = 5
# Twice the Q method's efficiency of 82 %. The standard's example needs it, although its formulas read otherwise.
WEIGHT = 1.64


@dataclass(frozen=True)
class VarianceFunction:
    """ln σ = θ₀ + θ₁·ln X. Each θ is a pair: `robust` screens the samples, `fitted` is least squares on those `kept`.

    `misfit` is PG₁, and `misfit_if_proportional` is PG₀. `theta` is the pair to use.
    """

    robust: tuple[float, float]
    kept: Mask
    fitted: tuple[float, float]
    misfit: float
    misfit_limit: float
    misfit_if_proportional: float
    theta: tuple[float, float]

    @property
    def precise(self) -> bool:
        return self.misfit <= self.misfit_limit

    def sigma(self, level: float) -> float:
        return float(np.exp(self.theta[0] + self.theta[1] * np.log(level)))


def variance_function(levels: Values, spreads: Values, counts: Values) -> VarianceFunction | None:
    """Fit the samples' assigned values and standard deviations, all above 0, each from `counts` results.

    None if fewer than 4 samples are given, or too few distinct levels are left to test a line.
    """
    a, b, weights = np.log(levels), np.log(spreads), np.asarray(counts, dtype=float) - 1
    if len(a) < FEWEST_SAMPLES or a.min() == a.max():
        return None
    robust = _repeated_median_line(a, b)
    kept = np.abs(b - robust[0] - robust[1] * a) <= GROSS_DEVIATION / np.sqrt(weights)
    a, b, weights = a[kept], b[kept], weights[kept]
    if len(a) < 3 or a.min() == a.max():
        return None
    mean_a, mean_b = float(np.average(a, weights=weights)), float(np.average(b, weights=weights))
    slope = float(weights.dot((a - mean_a) * (b - mean_b)) / weights.dot((a - mean_a) ** 2))
    fitted, proportional = (mean_b - slope * mean_a, slope), (mean_b - mean_a, 1.0)
    pg1, pg0 = (WEIGHT * float(weights.dot((first + second * a - b) ** 2)) for first, second in (fitted, proportional))
    theta = proportional if pg0 - pg1 < SLOPE_LIMIT else fitted
    return VarianceFunction(robust, kept, fitted, pg1, float(chdtri(len(a) - 2, ALPHA)), pg0, theta)


def _repeated_median_line(a: Floats, b: Floats) -> tuple[float, float]:
    """The median of each point's median slope, which gives the standard's example; that of all slopes does not."""
    slopes = [np.median((b - y)[a != x] / (a - x)[a != x]) for x, y in zip(a, b, strict=True)]
    slope = float(np.median(slopes))
    return float(np.median(b) - slope * np.median(a)), slope
