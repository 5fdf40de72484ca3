"""Which results enter the statistics."""

from dataclasses import dataclass

import numpy as np

from evaluation.estimators.estimate import Floats, Mask
from evaluation.observations import MEASURED, Observations, Texts
from evaluation.rounding import exceeds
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
    value = np.where(observations.side == MEASURED, observations.value, np.nan)
    flag = observations.decision.copy()
    flag[np.isnan(value) & (flag == "")] = "censored"
    judged = ~np.isnan(value) & (flag != "excluded")
    flag[judged & _blunders(value, value[judged], options.blunder_factor)] = "blunder"
    return Screened(value, flag, observations.singles)


def _blunders(value: Floats, pool: Floats, factor: float) -> Mask:
    # Among a few results the median may itself be the blunder, and a ratio to 0 or less says nothing.
    if not factor or len(pool) < RESULTS_FOR_BLUNDERS or (median := np.median(pool)) <= 0:
        return np.zeros(len(value), dtype=bool)
    wild: Mask = exceeds(value, factor * median) | exceeds(median, factor * value)
    return wild
