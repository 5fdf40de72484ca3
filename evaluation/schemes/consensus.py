"""The participants' consensus on one measurand."""

from dataclasses import dataclass

from evaluation.estimators.algorithm_a import algorithm_a
from evaluation.estimators.estimate import Estimate, Mask
from evaluation.observations import Observations
from evaluation.schemes.options import Options
from evaluation.schemes.screening import Screened


@dataclass(frozen=True)
class Consensus:
    """`used` marks the results that entered the estimate."""

    estimate: Estimate
    used: Mask


def find_consensus(observations: Observations, screened: Screened, chosen: Mask, options: Options) -> Consensus | None:
    """The consensus of the chosen results, or None if they are too few."""
    if chosen.sum() < options.min_results:
        return None
    return Consensus(algorithm_a(screened.value[chosen], options.stop_rule), chosen)
