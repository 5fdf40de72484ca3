"""One measurand through the steps of its scheme, up to what its results are scored against."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from evaluation.estimators.anova import Groups
from evaluation.estimators.estimate import Estimate
from evaluation.observations import Observations, Texts
from evaluation.precision import Precision, precision_of
from evaluation.rounds import Measurand
from evaluation.schemes.assignment import Assigned, Unavailable, assign, assignment_warnings, shape_warnings
from evaluation.schemes.consensus import Consensus, find_consensus
from evaluation.schemes.groups import find_outliers, group_estimates
from evaluation.schemes.options import Options
from evaluation.schemes.presets import Scheme
from evaluation.schemes.screening import Screened, screen
from evaluation.verdicts import Verdict


@dataclass
class Assessment:
    """`notes` say why something is missing or was replaced; `warnings`, what deserves a second look."""

    measurand: Measurand
    options: Options
    observations: Observations
    screened: Screened
    flag: Texts
    consensus: Consensus | None = None
    assigned: Assigned | None = None
    sigma: float | None = None
    sigma_from: str = ""
    theta: tuple[float, float] | None = None
    verdicts: list[Verdict] = field(default_factory=list)
    groups: dict[str, Estimate] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    homogeneity: list[dict[str, Any]] = field(default_factory=list)
    stability: list[dict[str, Any]] = field(default_factory=list)
    budget: list[dict[str, Any]] = field(default_factory=list)
    expanded: float | None = None
    certified: tuple[float, float] | None = None

    @cached_property
    def replicates(self) -> Groups:
        """A censored result has NaN for its mean. It needs at least one result."""
        return Groups.of_runs(self.screened.singles, self.observations.counts)

    @cached_property
    def precision(self) -> Precision | None:
        replicated = len(self.screened.singles) > len(self.observations)
        used = self.consensus.used if self.consensus else self.screened.valid
        return precision_of(self.replicates, used) if replicated else None

    @property
    def estimate(self) -> Estimate | None:
        return self.consensus.estimate if self.consensus else None


def assess(
    measurand: Measurand, observations: Observations, scheme: Scheme, options: Options, groups: Mapping[str, list[str]]
) -> Assessment:
    """Everything but σ, which may depend on the other samples."""
    screened = screen(observations, options)
    try:
        return _assess(Assessment(measurand, options, observations, screened, screened.flag.copy()), scheme, groups)
    except ArithmeticError as error:
        note = f"No assigned value: the statistics of these results cannot be computed ({error})."
        return Assessment(measurand, options, observations, screened, screened.flag, notes=[note])


def _assess(found: Assessment, scheme: Scheme, groups: Mapping[str, list[str]]) -> Assessment:
    measurand, options, observations, screened = found.measurand, found.options, found.observations, found.screened
    found.consensus = consensus = find_consensus(observations, screened, screened.valid, options)
    if consensus:
        found.flag[screened.valid & ~consensus.used] = "outlier"
        found.verdicts += consensus.verdicts
        if consensus.estimate.scale == 0:
            found.notes.append("So many results are equal that their standard deviation collapses to zero.")
    try:
        found.assigned = assign(measurand, consensus, screened.value, scheme, options)
    except Unavailable as reason:
        found.notes.append(str(reason))
    if found.assigned and not len(observations):
        found.notes.append("No results were reported.")
    found.warnings += assignment_warnings(measurand, consensus, None if scheme.certifies else found.assigned)
    found.warnings += shape_warnings(screened.value[screened.valid], consensus)
    if scheme.outliers_and_groups:
        found.flag[find_outliers(screened, found.assigned)] = "outlier"
        found.groups = group_estimates(observations, screened, consensus, found.assigned, groups, options)
    return found
