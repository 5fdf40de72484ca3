"""Give each assessed measurand its σ, which the variance function draws from all of its samples."""

from collections import defaultdict
from collections.abc import Sequence
from math import log

from evaluation.assessment import Assessment
from evaluation.schemes.assignment import Unavailable
from evaluation.schemes.sigma import bound_sigma, sigma_by_rule
from evaluation.schemes.variance_function import ALPHA, FEWEST_SAMPLES, SLOPE_LIMIT, VarianceFunction, variance_function
from evaluation.units import parse_unit
from evaluation.verdicts import Verdict

_OWN = "σ is this sample's own standard deviation"


def set_sigmas(assessments: Sequence[Assessment]) -> None:
    series: dict[tuple[str, str], list[Assessment]] = defaultdict(list)
    for found in assessments:
        if found.assigned is None or not found.options.sigma_rule:
            continue
        measurand, counts = found.measurand, found.observations.counts
        try:
            found.sigma = sigma_by_rule(found.assigned.value, found.estimate, measurand.unit, found.options, counts)
        except Unavailable as reason:
            found.notes.append(str(reason))
            continue
        found.sigma_from = found.options.sigma_rule
        if found.sigma_from == "variance-function":
            found.sigma_from = "consensus"
            if found.sigma > 0 and found.assigned.value > 0:
                series[measurand.name, parse_unit(measurand.unit).dimension].append(found)
            else:
                found.notes.append(
                    "The variance function leaves this sample out: it needs a level and a spread above 0."
                )
    for samples in series.values():
        _fit(samples)
    for found in assessments:
        _bound(found)


def _fit(samples: list[Assessment]) -> None:
    # The samples need not share a unit.
    factors = [10.0 ** parse_unit(found.measurand.unit).power for found in samples]
    levels = [found.assigned.value * factor for found, factor in zip(samples, factors, strict=True) if found.assigned]
    spreads = [(found.sigma or 0) * factor for found, factor in zip(samples, factors, strict=True)]
    function = variance_function(levels, spreads, [found.estimate.count for found in samples if found.estimate])
    for at, (found, factor) in enumerate(zip(samples, factors, strict=True)):
        if function is None:
            found.notes.append(
                f"{_OWN}: a variance function needs {FEWEST_SAMPLES} fitting samples of different levels."
            )
            continue
        found.verdicts += _verdicts(function)
        if not function.kept[at]:
            found.notes.append(f"{_OWN}, which lies too far from the variance function.")
        elif not function.precise:
            found.notes.append(f"{_OWN}: the variance function is too imprecise.")
        else:
            found.sigma, found.sigma_from = function.sigma(levels[at]) / factor, "variance-function"
            found.theta = function.theta[0] + (function.theta[1] - 1) * log(factor), function.theta[1]


def _verdicts(function: VarianceFunction) -> list[Verdict]:
    fit = "precise" if function.precise else "imprecise"
    verdicts = [Verdict("variance-fit", ALPHA, function.misfit, function.misfit_limit, fit)]
    if function.precise:
        gain = function.misfit_if_proportional - function.misfit
        slope = "proportional" if gain < SLOPE_LIMIT else "not proportional"
        verdicts.append(Verdict("variance-slope", ALPHA, gain, SLOPE_LIMIT, slope))
    return verdicts


def _bound(found: Assessment) -> None:
    if found.sigma is None:
        return
    try:
        bounded, note = bound_sigma(found.sigma, found.options)
    except Unavailable as reason:
        found.sigma, found.sigma_from = None, ""
        found.notes.append(str(reason))
        return
    if note:
        found.sigma, found.sigma_from = bounded, "sigma_min" if bounded > found.sigma else "sigma_max"
        found.notes.append(note)
