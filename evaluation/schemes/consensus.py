"""The participants' consensus on one measurand."""

import math
from dataclasses import dataclass, replace

import numpy as np

from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.estimate import Estimate, Mask
from evaluation.estimators.hampel import hampel
from evaluation.estimators.mean import mean
from evaluation.estimators.medians import made, niqr
from evaluation.estimators.q_method import repeatability_sd, reproducibility_sd
from evaluation.estimators.qn import qn
from evaluation.observations import Observations
from evaluation.outliers.normality import kolmogorov_smirnov
from evaluation.outliers.screen import seven_test_screen
from evaluation.schemes.options import Options
from evaluation.schemes.screening import Screened
from evaluation.verdicts import Verdict, normality_verdict

_SCALES_OF_THE_MEDIAN = {"median-made": made, "median-niqr": niqr, "median-qn": qn}
SCREEN_ALPHA = 0.05


@dataclass(frozen=True)
class Consensus:
    """`used` marks the results that entered the estimate, and `verdicts` are the tests that chose them."""

    estimate: Estimate
    used: Mask
    repeatability: float | None = None
    verdicts: tuple[Verdict, ...] = ()


def find_consensus(observations: Observations, screened: Screened, chosen: Mask, options: Options) -> Consensus | None:
    """The consensus of the chosen results, or None if they are too few."""
    if chosen.sum() < options.min_results:
        return None
    values, method = screened.value[chosen], options.consensus
    if method == "q-hampel":
        singles, counts = screened.singles[np.repeat(chosen, observations.counts)], observations.counts[chosen]
        scale = reproducibility_sd(singles, counts)
        estimate = Estimate.robust(hampel(values, scale), scale, len(values))
        return Consensus(estimate, chosen, repeatability_sd(singles, counts))
    if method == "screened-mean":
        return _screened_mean(observations, screened, chosen)
    if method in _SCALES_OF_THE_MEDIAN:
        scale = _SCALES_OF_THE_MEDIAN[method](values) if len(values) > 1 else 0.0
        return Consensus(Estimate.robust(float(np.median(values)), scale, len(values)), chosen)
    return Consensus(mean(values) if method == "mean" else algorithm_a(values, options.stop_rule), chosen)


def _screened_mean(observations: Observations, screened: Screened, chosen: Mask) -> Consensus:
    screen, places = seven_test_screen(screened.value[chosen]), np.flatnonzero(chosen)
    used = chosen.copy()
    used[places[screen.rejected]] = False
    estimate = mean(screened.value[used])
    # As in the published evaluations, so few survivors do not earn the division by √p.
    if estimate.count == 2:
        estimate = replace(estimate, uncertainty=estimate.scale or None)
    elif estimate.count == 1:
        own = float(observations.uncertainty[used][0])
        estimate = replace(estimate, uncertainty=None if math.isnan(own) else own)
    verdicts = [
        Verdict.on_results(
            found.test, SCREEN_ALPHA, observations.names(places[found.rejected]), found.statistic, found.limit
        )
        for found in screen.findings
        if found.applied
    ]
    if normality := kolmogorov_smirnov(screened.value[used], SCREEN_ALPHA):
        verdicts.append(normality_verdict(normality, SCREEN_ALPHA, run=2))
    return Consensus(estimate, used, verdicts=tuple(verdicts))
