"""One measurand through the steps of its scheme, up to what its results are scored against."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from evaluation.estimators.estimate import Estimate
from evaluation.observations import Observations, Texts
from evaluation.rounds import Measurand
from evaluation.schemes.assignment import Assigned, Unavailable, assign, assignment_warnings
from evaluation.schemes.consensus import Consensus, find_consensus
from evaluation.schemes.groups import find_outliers, group_estimates
from evaluation.schemes.options import Options
from evaluation.schemes.presets import Scheme
from evaluation.schemes.screening import Screened, screen
from evaluation.schemes.sigma import bound_sigma, sigma_by_rule


@dataclass
class Assessment:
    """`notes` say why something is missing or was replaced; `warnings`, what deserves a second look."""

    measurand: Measurand
    options: Options
    observations: Observations
    screened: Screened
    flag: Texts
    consensus: Consensus | None
    assigned: Assigned | None = None
    sigma: float | None = None
    groups: dict[str, Estimate] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def estimate(self) -> Estimate | None:
        return self.consensus.estimate if self.consensus else None


def assess(
    measurand: Measurand, observations: Observations, scheme: Scheme, options: Options, groups: Mapping[str, list[str]]
) -> Assessment:
    """Everything but σ, which may depend on the other samples."""
    screened = screen(observations, options)
    consensus = find_consensus(observations, screened, screened.valid, options)
    found = Assessment(measurand, options, observations, screened, screened.flag.copy(), consensus)
    if consensus and consensus.estimate.scale == 0:
        found.notes.append("So many results are equal that their standard deviation collapses to zero.")
    try:
        found.assigned = assign(measurand, consensus, screened.value, options)
    except Unavailable as reason:
        found.notes.append(str(reason))
    if found.assigned and not len(observations):
        found.notes.append("No results were reported.")
    found.warnings += assignment_warnings(measurand, consensus, found.assigned)
    if scheme.outliers_and_groups:
        found.flag[find_outliers(screened, found.assigned)] = "outlier"
        found.groups = group_estimates(observations, screened, consensus, found.assigned, groups, options)
    return found


def set_sigma(found: Assessment) -> None:
    if found.assigned is None:
        return
    try:
        sigma = sigma_by_rule(found.assigned.value, found.estimate, found.measurand.unit, found.options)
        found.sigma, note = bound_sigma(sigma, found.options)
    except Unavailable as reason:
        note = str(reason)
    if note:
        found.notes.append(note)
