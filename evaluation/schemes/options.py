"""The options of an evaluation, and how they are read from text."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, fields

from evaluation.errors import CellError, quoted, suggestion
from evaluation.estimators.algorithm_a import STOP_RULES

OptionValue = str | int | float


@dataclass(frozen=True)
class Options:
    """Every option in force for one measurand. The defaults are those of `iso13528`."""

    consensus: str = "algorithm-a"
    stop_rule: str = "converged"
    min_results: int = 5
    blunder_factor: float = 10
    max_spread: float = 0.3
    censored: str = "leave-out"
    assigned_from: str | None = None
    assigned_digits: int | None = None
    sigma_rule: str = "horwitz"
    sigma_value: float | None = None
    sigma_min: float | None = None
    sigma_max: float | None = None
    sigma_reproducibility: float | None = None
    sigma_repeatability: float | None = None
    sigma_replicates: int | None = None
    density: float | None = None
    score: str = "auto"
    quality_limit: float = 2
    item_uncertainty: str = "leave-out"
    shelf_life: float | None = None


@dataclass(frozen=True)
class Span:
    """The numbers that an option takes."""

    low: float
    high: float = 1e60
    whole: bool = False
    zero_turns_off: bool = False

    def __str__(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.high < 1e60:
            return f"{kind} from {self.low:g} to {self.high:g}"
        return ("0 or " if self.zero_turns_off else "") + f"{kind} above {self.low:g}"

    def __contains__(self, number: float) -> bool:
        if number == 0 and self.zero_turns_off:
            return True
        # Below 1e-60, the smallest number that a table may hold, a score could overflow.
        above_low = number >= self.low if self.high < 1e60 else number > self.low and number >= 1e-60
        return above_low and number <= self.high and (number.is_integer() or not self.whole)


CHOICES: dict[str, tuple[str, ...]] = {
    "consensus": ("algorithm-a", "q-hampel", "median-made", "median-niqr", "median-qn", "mean", "screened-mean"),
    "stop_rule": STOP_RULES,
    "censored": ("leave-out", "half-limit", "as-value"),
    "assigned_from": ("reference", "consensus", "median", "none"),
    "sigma_rule": ("horwitz", "consensus", "fixed", "percent", "precision", "variance-function"),
    "score": ("auto", "z", "z-prime", "z-u"),
    "item_uncertainty": ("leave-out", "add"),
}
SPANS = {
    "min_results": Span(1, 1_000_000, whole=True),
    "blunder_factor": Span(1, zero_turns_off=True),
    "max_spread": Span(0, zero_turns_off=True),
    "assigned_digits": Span(1, 15, whole=True),
    "sigma_value": Span(0),
    "sigma_min": Span(0, zero_turns_off=True),
    "sigma_max": Span(0),
    "sigma_reproducibility": Span(0),
    "sigma_repeatability": Span(0, zero_turns_off=True),
    "sigma_replicates": Span(1, 1000, whole=True),
    "density": Span(0),
    "shelf_life": Span(0),
    "quality_limit": Span(0.5, 6),
}
OPTION_NAMES = tuple(field.name for field in fields(Options))


def parse_option(name: str, value: object) -> OptionValue:
    """One option's value, checked."""
    if name in CHOICES:
        choice = "-".join(str(value).lower().replace("_", " ").split())
        if choice not in CHOICES[name]:
            raise CellError(f"{quoted(value)} is not a value of {name}. Use one of: {', '.join(CHOICES[name])}.")
        return choice
    if name not in SPANS:
        raise CellError(f"{quoted(name)} is not an option.{suggestion(name, OPTION_NAMES)}")
    try:
        number = float(str(value))
    except ValueError:
        number = math.nan
    if number not in SPANS[name]:
        raise CellError(f"{name} must be {SPANS[name]}, not {quoted(value)}.")
    return int(number) if number.is_integer() and number < 1e15 else number


def parse_options(options: Mapping[str, object]) -> dict[str, OptionValue]:
    return {name: parse_option(name, value) for name, value in options.items()}
