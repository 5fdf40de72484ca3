"""The Kolmogorov–Smirnov test for normality, with Lilliefors' limits (JASA 62 (1967) 399)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from evaluation.estimators.estimate import Floats, Values
from evaluation.outliers.limits import lilliefors_limit
from evaluation.outliers.sample import Sample


@dataclass(frozen=True)
class Normality:
    """`normal` says that the test does not reject normality, which few values seldom can."""

    statistic: float
    limit: float
    normal: bool


def kolmogorov_smirnov(values: Values, alpha: float = 0.05) -> Normality | None:
    """Test against the normal distribution with the values' own mean and standard deviation, at 0.05 or 0.01.

    Fitting these brings the curve nearer to the values, so Kolmogorov's own limits would hardly ever reject.
    None for fewer than 4 values, or if all are equal.

    >>> kolmogorov_smirnov([9.8, 9.9, 10.0, 10.1, 10.3, 14.0]).normal
    False
    """
    limit = lilliefors_limit(len(values), alpha)
    if limit is None or not (sample := Sample.of(values)).varies:
        return None
    statistic = float(distance_from_normal(sample.standardised()))
    return Normality(statistic, limit, statistic <= limit)


def distance_from_normal(standardised: Floats) -> Floats:
    """The largest gap between the empirical and the standard normal distribution, for each ascending row."""
    n = standardised.shape[-1]
    # The empirical distribution steps by 1/n at each value: measure from the middle of the step, and add half.
    return np.abs(ndtr(standardised) - (np.arange(n) + 0.5) / n).max(axis=-1) + 0.5 / n
