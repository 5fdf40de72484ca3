"""What the pages call each scheme, option and choice."""

from typing import Any

from django.utils.translation import gettext_lazy as _

SCHEME_WORDS: dict[str, tuple[Any, Any]] = {
    "iso13528": (
        _("Robust consensus (iso13528)"),
        _("Algorithm A and the Horwitz σ. Gives z or z′, ζ, and a consensus for each technique group."),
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
    "density": (_("Density in kg/L"), _("Lets the Horwitz σ work with a unit such as mg/L.")),
    "score": (_("Score"), _("The score that decides the signal.")),
}
CHOICE_WORDS: dict[str, dict[str, Any]] = {
    "consensus": {"algorithm-a": _("Algorithm A")},
    "stop_rule": {"converged": _("When nothing moves"), "three-figures": _("When three figures repeat")},
    "censored": {"leave-out": _("Leave them out")},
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
    },
    "score": {"auto": _("z, or z′ if the assigned value is uncertain"), "z": "z", "z-prime": "z′"},
}


def value_words(option: str, value: object) -> str:
    if value is None:
        return str(_("automatic") if option == "assigned_from" else _("none"))
    return str(CHOICE_WORDS[option][str(value)]) if option in CHOICE_WORDS else f"{value:.15g}"
