"""Hints in words."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from evaluation.rounds import measurand_label

# For each kind, in the order of its weight: a heading, and what to check.
_WORDS = {
    "swap": (
        "Samples swapped",
        "The values fit sample {} instead. Check the labels of the items, and the columns of your file.",
    ),
    "unit": ("Unit slip", "The figures fit if they are in {}. Check the unit in which they were reported."),
    "factor": (
        "One common factor",
        "The values are about {} times the assigned ones. Check the calibration, the sample mass, any dilution, "
        "and the correction for moisture.",
    ),
    "oxide": ("Oxide and element confused", "The value fits {}. Check which of the two your software reports."),
    "group": (
        "Bias of the technique",
        "Most results by {} are off in the same direction, so the cause may lie in the method and not in "
        "your laboratory.",
    ),
    "uncertainty-small": (
        "Uncertainty too small",
        "z is acceptable but ζ is not. Check whether the uncertainty covers calibration and preparation.",
    ),
    "uncertainty-large": (
        "Uncertainty too large",
        "The uncertainty is over twice σ, although the result is acceptable. Check whether it is an expanded one.",
    ),
}


@dataclass(frozen=True)
class Hint:
    kind: str
    title: str
    advice: str
    results: tuple[Mapping[str, Any], ...]

    @property
    def labels(self) -> str:
        return ", ".join(dict.fromkeys(measurand_label(row["sample"], row["measurand"]) for row in self.results))


def hints_of(rows: Iterable[Mapping[str, Any]]) -> list[Hint]:
    """The hints on one participant's rows of the scores table, those of one cause together."""
    alike = defaultdict(list)
    for row in rows:
        if row["hint"]:
            alike[row["hint"], row["hint_detail"]].append(row)
    return [
        Hint(kind, _WORDS[kind][0], _WORDS[kind][1].format(detail), tuple(results))
        for (kind, detail), results in sorted(alike.items(), key=lambda item: list(_WORDS).index(item[0][0]))
    ]
