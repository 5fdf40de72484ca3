"""Outliers and technique groups, as the `iso13528` scheme reports them."""

from collections.abc import Mapping

import numpy as np

from evaluation.estimators.estimate import Estimate, Floats, Mask
from evaluation.observations import Observations
from evaluation.rounding import exceeds
from evaluation.schemes.assignment import Assigned
from evaluation.schemes.consensus import Consensus, find_consensus
from evaluation.schemes.options import Options
from evaluation.schemes.screening import Screened

OUTLIER_DISTANCE = 4.5
RESULTS_FOR_OUTLIERS = 5
WITHOUT_OUTLIERS = "without-outliers"


def find_outliers(screened: Screened, assigned: Assigned | None) -> Mask:
    """Valid results far from the assigned value. They are marked, but stay in the statistics."""
    valid = screened.valid
    if assigned is None or valid.sum() < RESULTS_FOR_OUTLIERS:
        return np.zeros_like(valid)
    return valid & _far(screened.value, assigned.value, assigned.spread)


def group_estimates(
    observations: Observations,
    screened: Screened,
    consensus: Consensus | None,
    assigned: Assigned | None,
    groups: Mapping[str, list[str]],
    options: Options,
) -> dict[str, Estimate]:
    """The consensus again without the outliers, and within each group of technique codes."""
    if consensus is None:
        return {}
    dropped = find_outliers(screened, assigned)
    if assigned is None:
        # The published evaluation trims these too, although it flags none of them.
        dropped = _far(screened.value, consensus.estimate.location, consensus.estimate.scale)
    members = {WITHOUT_OUTLIERS: ~dropped}
    members |= {group: np.isin(observations.technique, codes) for group, codes in groups.items()}
    valid = screened.valid
    found = {name: find_consensus(observations, screened, valid & chosen, options) for name, chosen in members.items()}
    return {name: group.estimate for name, group in found.items() if group}


def _far(values: Floats, centre: float, spread: float | None) -> Mask:
    if not spread:
        return np.zeros(len(values), dtype=bool)
    far: Mask = exceeds(np.abs(values - centre), OUTLIER_DISTANCE * spread, abs(centre))
    return far
