"""σ, the standard deviation for proficiency assessment."""

import math

import numpy as np

from evaluation.errors import quoted
from evaluation.estimators.estimate import Estimate
from evaluation.observations import Integers
from evaluation.rounding import exceeds
from evaluation.schemes.assignment import Unavailable
from evaluation.schemes.options import Options
from evaluation.units import mass_fraction_factor


def horwitz(mass_fraction: float) -> float:
    """σ as a mass fraction, by Thompson's form of the Horwitz function (Analyst 125 (2000) 385).

    >>> round(horwitz(1e-6) / 1e-6, 3)
    0.16
    """
    if exceeds(1.2e-7, mass_fraction):
        return 0.22 * mass_fraction
    if exceeds(mass_fraction, 0.138):
        return 0.01 * math.sqrt(mass_fraction)
    return 0.02 * math.pow(mass_fraction, 0.8495)


def sigma_conflict(options: Options, unit: str) -> str | None:
    """Why these options can give no σ for a measurand in this unit, whatever the results."""
    rule = options.sigma_rule
    if options.sigma_min and options.sigma_max and options.sigma_min > options.sigma_max:
        return "sigma_min is above sigma_max."
    if options.assigned_from == "none":
        return None
    if rule == "horwitz" and mass_fraction_factor(unit, options.density) is None:
        remedy = "State the density, or choose" if mass_fraction_factor(unit, 1) else "Choose"
        return f"The Horwitz σ needs a mass fraction, and {quoted(unit)} is none. {remedy} another sigma_rule."
    if rule in ("fixed", "percent") and options.sigma_value is None:
        return f"The sigma_rule {quoted(rule)} needs a sigma_value."
    if rule == "precision" and None in (options.sigma_reproducibility, options.sigma_repeatability):
        return 'The sigma_rule "precision" needs sigma_reproducibility and sigma_repeatability.'
    if rule == "precision" and (options.sigma_repeatability or 0) > (options.sigma_reproducibility or 0):
        return "sigma_repeatability is above sigma_reproducibility, which includes it."
    return None


def from_precision(reproducibility: float, repeatability: float, replicates: int) -> float:
    """σ for means of `replicates` values by a method of this precision (ISO 13528, section 8.5).

    >>> round(from_precision(23.2, 14.3, 2), 1)
    20.9
    """
    return math.sqrt(reproducibility**2 - repeatability**2 * (1 - 1 / replicates))


def sigma_by_rule(assigned: float, estimate: Estimate | None, unit: str, options: Options, counts: Integers) -> float:
    """σ before its bounds, or 0 where the rule has nothing to go by. `counts` are those of the replicates."""
    if conflict := sigma_conflict(options, unit):
        raise Unavailable(f"No scores. {conflict}")
    if options.sigma_rule == "horwitz":
        factor = mass_fraction_factor(unit, options.density) or 1
        return horwitz(assigned * factor) / factor if assigned > 0 else 0.0
    if options.sigma_rule == "fixed":
        return options.sigma_value or 0.0
    if options.sigma_rule == "percent":
        return (options.sigma_value or 0) * abs(assigned) / 100
    if options.sigma_rule == "precision":
        replicates = options.sigma_replicates or int(np.bincount(counts, minlength=2)[1:].argmax()) + 1
        return from_precision(options.sigma_reproducibility or 0, options.sigma_repeatability or 0, replicates)
    if estimate is None:
        raise Unavailable(f"No scores: σ comes from the consensus, which needs {options.min_results} valid results.")
    return estimate.scale or 0.0


def bound_sigma(sigma: float, options: Options) -> tuple[float, str]:
    """σ within `sigma_min` and `sigma_max`, and a note if either was applied."""
    if options.sigma_min and sigma < options.sigma_min:
        return options.sigma_min, "σ was raised to its lower bound."
    if options.sigma_max and sigma > options.sigma_max:
        return options.sigma_max, "σ was lowered to its upper bound."
    if sigma > 0:
        return sigma, ""
    if options.sigma_rule in ("horwitz", "percent"):
        raise Unavailable("No scores: this σ rule needs an assigned value above zero.")
    raise Unavailable("No scores: the results give no standard deviation to use as σ.")
