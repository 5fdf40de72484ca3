"""The assigned value of one measurand."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from evaluation.estimators.density import major_modes
from evaluation.estimators.estimate import ROBUST_EFFICIENCY, Estimate, Floats
from evaluation.rounding import as_decimal, display, exceeds, round_significant
from evaluation.rounds import Measurand
from evaluation.schemes.consensus import Consensus
from evaluation.schemes.options import Options
from evaluation.schemes.presets import Scheme

RESULTS_FOR_A_SOUND_CONSENSUS = 12
STATED_SOURCES = ("reference", "chosen")  # The others are computed from the results.


@dataclass(frozen=True)
class Assigned:
    """`spread` is the standard deviation that goes with the value's source; outliers are judged by it."""

    value: float
    uncertainty: float | None
    source: str
    spread: float | None


class Unavailable(Exception):
    """A step has no sound answer for this measurand. The message becomes its note."""


def assign(
    measurand: Measurand, consensus: Consensus | None, values: Floats, scheme: Scheme, options: Options
) -> Assigned:
    if measurand.chosen_value:
        uncertainty = float(measurand.chosen_u) if measurand.chosen_u else None
        return Assigned(float(measurand.chosen_value), uncertainty, "chosen", None)
    source = options.assigned_from or ("consensus" if scheme.certifies else None)
    if source == "none":
        raise Unavailable("The coordinator chose to assign no value.")
    binding = ("certified", "stated", "", *(["indicative"] if scheme.references_only else []))
    if source == "reference" or (not source and measurand.reference_value and measurand.reference_status in binding):
        return _from_reference(measurand)
    if source is None and scheme.references_only and len(values):
        raise Unavailable("No assigned value: there is no reference value, and no consensus or median was chosen.")
    if consensus is None:
        if not len(values):
            raise Unavailable("No results were reported, so there is no assigned value.")
        raise Unavailable(f"No assigned value: a consensus needs {options.min_results} valid results.")
    estimate = consensus.estimate
    if source == "median":
        return _from_median(values[consensus.used], estimate, options.assigned_digits)
    if source is None and _inconclusive(estimate, options.max_spread):
        raise Unavailable(
            f"No assigned value: the results are inconclusive, as their standard deviation is "
            f"{100 * options.max_spread:g} % of the consensus or more."
        )
    return Assigned(estimate.location, estimate.uncertainty, "consensus", estimate.scale)


def _from_reference(measurand: Measurand) -> Assigned:
    if not measurand.reference_value:
        raise Unavailable("No assigned value: it is to be the reference value, but none is given.")
    spread = float(measurand.reference_sd) if measurand.reference_sd else None
    return Assigned(float(measurand.reference_value), measurand.reference_uncertainty, "reference", spread)


def _from_median(used: Floats, estimate: Estimate, digits: int | None) -> Assigned:
    # The published medians are those of the results used, without the rejected ones.
    median = float(np.median(used))
    value = round_significant(median, digits) if digits else as_decimal(median)
    uncertainty = estimate.uncertainty
    if estimate.scale and estimate.count > 2:
        uncertainty = ROBUST_EFFICIENCY * estimate.scale / math.sqrt(estimate.count)
    return Assigned(float(value), uncertainty, "median", estimate.scale)


def _inconclusive(estimate: Estimate, max_spread: float) -> bool:
    if not max_spread or estimate.scale is None:
        return False
    return not exceeds(max_spread * abs(estimate.location), estimate.scale)


def assignment_warnings(measurand: Measurand, consensus: Consensus | None, assigned: Assigned | None) -> list[str]:
    if consensus is None:
        return []
    warnings, estimate = [], consensus.estimate
    if measurand.reference_value:
        combined = math.hypot(measurand.reference_uncertainty or 0, estimate.uncertainty or 0)
        difference = abs(estimate.location - float(measurand.reference_value))
        if combined and exceeds(difference, 2 * combined, abs(estimate.location)):
            warnings.append(
                f"The consensus ({display(estimate.location, estimate.uncertainty)}) and the reference value "
                f"({measurand.reference_value}) differ by more than twice their combined uncertainty."
            )
    if assigned and assigned.source not in STATED_SOURCES and estimate.count < RESULTS_FOR_A_SOUND_CONSENSUS:
        warnings.append(f"The assigned value rests on fewer than {RESULTS_FOR_A_SOUND_CONSENSUS} results.")
    return warnings


def shape_warnings(values: Floats, consensus: Consensus | None) -> list[str]:
    if consensus is None:
        return []
    warnings = []
    if len(modes := major_modes(values)) > 1:
        gap = min(abs(first - second) for first, second in pairwise(sorted(modes)))
        near = " and ".join(display(mode, gap / 5) for mode in sorted(modes))
        warnings.append(f"The results are multimodal, with peaks near {near}. One consensus may not describe them.")
    if any(found.verdict == "not normal" for found in consensus.verdicts):
        warnings.append("The results that pass the screen are not normally distributed.")
    return warnings
