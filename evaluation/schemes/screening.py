"""Which results enter the statistics."""

from dataclasses import dataclass

import numpy as np

from evaluation.estimators.estimate import Floats, Mask
from evaluation.observations import BELOW, MEASURED, Observations, Texts, means
from evaluation.rounding import exceeds
from evaluation.rounds import HELD_OUT
from evaluation.schemes.options import Options

RESULTS_FOR_BLUNDERS = 5


@dataclass(frozen=True)
class Screened:
    """Each result's value, NaN where it is censored; its flag so far; and the single values behind it."""

    value: Floats
    flag: Texts
    singles: Floats

    @property
    def valid(self) -> Mask:
        valid: Mask = self.flag == ""
        return valid


def screen(observations: Observations, options: Options) -> Screened:
    singles, value = observations.singles, observations.value
    if observations.side.any():
        singles = _substituted(observations, options.censored)
        value = means(singles, observations.counts)
    flag = observations.decision.copy()
    flag[np.isnan(value) & (flag == "")] = "censored"
    judged = ~np.isnan(value) & (flag != "excluded") & (flag != HELD_OUT)
    flag[judged & _blunders(value, value[judged], options.blunder_factor)] = "blunder"
    return Screened(value, flag, singles)


def _substituted(observations: Observations, policy: str) -> Floats:
    """The single values, with NaN for those that stay censored. One with no limit always does: it is never 0."""
    singles, sides = observations.singles, observations.single_sides
    if policy == "as-value":
        return singles
    stand_in = np.where(sides == BELOW, singles / 2, np.nan) if policy == "half-limit" else np.nan
    return np.where(sides == MEASURED, singles, stand_in)


def _blunders(value: Floats, pool: Floats, factor: float) -> Mask:
    # Among a few results the median may itself be the blunder, and a ratio to 0 or less says nothing.
    if not factor or len(pool) < RESULTS_FOR_BLUNDERS or (median := np.median(pool)) <= 0:
        return np.zeros(len(value), dtype=bool)
    wild: Mask = exceeds(value, factor * median) | exceeds(median, factor * value)
    return wild
