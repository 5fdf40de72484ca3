"""What the pages call each scheme, option and choice."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext_lazy as _

from evaluation.schemes.options import OptionValue
from evaluation.schemes.presets import find_scheme

SCHEME_WORDS: dict[str, tuple[Any, Any]] = {
    "iso13528": (
        _("Robust consensus (iso13528)"),
        _("Algorithm A and the Horwitz σ. Gives z or z′, ζ, and a consensus for each technique group."),
    ),
    "fitness-for-purpose": (
        _("Fitness for purpose (fitness-for-purpose)"),
        _(
            "z- and u-scores at three levels of the Horwitz σ, against reference values or medians that you choose. "
            "Its seven outlier tests flag something in a sixth to a half of faultless sets of 3 to 30 results."
        ),
    ),
    "iso20612": (
        _("Q/Hampel (iso20612)"),
        _("The Q method and Hampel's mean, with replicates. Gives zU, whose limits are wider above than below."),
    ),
    "certification": (
        _("Certification of a reference material (certification)"),
        _(
            "Tests each data set, and certifies their mean with an uncertainty budget. No scores, unless you "
            "choose a rule for σ."
        ),
    ),
}
OPTION_WORDS: dict[str, tuple[Any, Any]] = {
    "consensus": (_("Consensus"), _("How the participants' mean and standard deviation are estimated.")),
    "stop_rule": (_("When Algorithm A stops"), _("Three figures reproduces older published evaluations.")),
    "min_results": (_("Fewest results for a consensus"), _("With fewer valid results there is no consensus.")),
    "blunder_factor": (
        _("Blunder factor"),
        _("A result this many times above or below the median is scored but left out of the statistics. 0 for none."),
    ),
    "max_spread": (
        _("Largest relative spread"),
        _("No consensus is assigned if its standard deviation is this share of it or more, such as 0.3. 0 for none."),
    ),
    "censored": (_("Less-than results"), _("What becomes of a result such as <0.5. It is never taken as zero.")),
    "assigned_from": (_("Assigned value"), _("By default a certified or stated reference value, else the consensus.")),
    "assigned_digits": (_("Digits of an assigned median"), _("Significant digits to which a median is rounded.")),
    "sigma_rule": (_("Rule for σ"), _("σ is the standard deviation that results are scored against.")),
    "sigma_value": (_("Value of σ"), _("For a fixed σ, in the measurand's unit; for a percentage, in per cent.")),
    "sigma_min": (_("Lowest σ"), _("σ is raised to this, in the measurand's unit.")),
    "sigma_max": (_("Highest σ"), _("σ is lowered to this, in the measurand's unit.")),
    "sigma_reproducibility": (_("The method's reproducibility"), _("Its standard deviation, for σ from precision.")),
    "sigma_repeatability": (_("The method's repeatability"), _("Its standard deviation, for σ from precision.")),
    "sigma_replicates": (_("Replicates in a result"), _("For σ from precision. By default, the most common number.")),
    "quality_limit": (_("Quality limit"), _("A zU score up to this is acceptable, and beyond it an action signal.")),
    "density": (_("Density in kg/L"), _("Lets the Horwitz σ work with a unit such as mg/L.")),
    "item_uncertainty": (
        _("The items' share of the uncertainty"),
        _(
            "Whether homogeneity, stability and entered terms widen the assigned value's. A certification "
            "always adds them."
        ),
    ),
    "shelf_life": (
        _("Shelf life in days"),
        _("For the stability term. A certification needs it; other rounds take the study's length."),
    ),
    "score": (_("Score"), _("The score that decides the signal.")),
}
CHOICE_WORDS: dict[str, dict[str, Any]] = {
    "consensus": {
        "algorithm-a": _("Algorithm A"),
        "q-hampel": _("Q method and Hampel's mean"),
        "median-made": _("Median and MADe"),
        "median-niqr": _("Median and nIQR"),
        "median-qn": _("Median and Qn"),
        "mean": _("Mean of all valid results"),
        "screened-mean": _("Mean after seven outlier tests"),
    },
    "stop_rule": {"converged": _("When nothing moves"), "three-figures": _("When three figures repeat")},
    "censored": {
        "leave-out": _("Leave them out"),
        "half-limit": _("Use half the limit"),
        "as-value": _("Use the limit"),
    },
    "assigned_from": {
        "reference": _("Reference value"),
        "consensus": _("Consensus"),
        "median": _("Median"),
        "none": _("None: give no scores"),
    },
    "sigma_rule": {
        "horwitz": _("Horwitz function"),
        "consensus": _("The participants' standard deviation"),
        "fixed": _("A fixed value"),
        "percent": _("A percentage of the assigned value"),
        "precision": _("From the method's stated precision"),
        "variance-function": _("Variance function across 4 or more samples"),
    },
    "item_uncertainty": {"leave-out": _("Leave it out"), "add": _("Add it")},
    "score": {"auto": _("z, or z′ if the assigned value is uncertain"), "z": "z", "z-prime": "z′", "z-u": "zU"},
}


_CRITERIA = ("consensus", "censored", "score", "sigma_rule")
OPTION_GROUPS: tuple[tuple[Any, tuple[str, ...]], ...] = (
    (_("Which results count"), ("censored", "blunder_factor", "min_results")),
    (_("The assigned value"), ("consensus", "stop_rule", "assigned_from", "assigned_digits", "max_spread")),
    (_("σ"), ("sigma_rule", "sigma_value", "sigma_min", "sigma_max", "density")),
    (_("σ from precision"), ("sigma_reproducibility", "sigma_repeatability", "sigma_replicates")),
    (_("The test items"), ("item_uncertainty", "shelf_life")),
    (_("Scores"), ("score", "quality_limit")),
)


def method_words(scheme: str, options: Mapping[str, object]) -> list[str]:
    """The scheme's name, then each option that departs from it."""
    changes = (f"{OPTION_WORDS[name][0]}: {value_words(name, value)}" for name, value in options.items())
    return [str(SCHEME_WORDS[scheme][0]), *changes]


def criteria_words(scheme: str, options: Mapping[str, OptionValue]) -> list[tuple[Any, str]]:
    """How results are assessed, with no figure in a measurand's unit, which could give its level away."""
    resolved = find_scheme(scheme).options(options)
    words = [
        (OPTION_WORDS[name][0], value_words(name, getattr(resolved, name)))
        for name in _CRITERIA[: 4 if resolved.sigma_rule else 2]
    ]
    if resolved.sigma_rule == "percent" and resolved.sigma_value:
        words.append((OPTION_WORDS["sigma_value"][0], f"{resolved.sigma_value:g} %"))
    return [(_("Scheme"), str(SCHEME_WORDS[scheme][0])), *words]


def value_words(option: str, value: object) -> str:
    if value in (None, ""):
        return str(_("automatic") if option == "assigned_from" else _("none"))
    return str(CHOICE_WORDS[option][str(value)]) if option in CHOICE_WORDS else f"{value:.15g}"
