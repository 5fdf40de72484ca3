"""Colours and shapes. Whatever a colour says, a shape says too, so that a chart can be read in grey."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import cycle

from evaluation.rounds import Technique

INK, QUIET, RULE, TINT = "#1c2733", "#55626f", "#d9dfe6", "#e6f1ea"
ACCENT, GOOD, WARN, BAD, OWN = "#0b6572", "#1a7048", "#a86400", "#b3261e", "#ffe066"
# Each is a path from the centre of its mark.
SHAPES = {
    "circle": "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0z",
    "square": "m-3-3h6v6h-6z",
    "triangle": "m0-4.2l4 7h-8z",
    "diamond": "m0-4.4l4.4 4.4-4.4 4.4-4.4-4.4z",
    "wedge": "m0 4.2l4-7h-8z",
    "cross": "m-1.3-4h2.6v2.7h2.7v2.6h-2.7v2.7h-2.6v-2.7h-2.7v-2.6h2.7z",
    "hourglass": "m-3.5-3.5h7l-7 7h7z",
    "dot": "m-1.8 0a1.8 1.8 0 1 0 3.6 0a1.8 1.8 0 1 0-3.6 0z",
}
_COLOURS = ("#0072b2", "#c24e00", "#00805f", "#a3458a", "#7a6a00", "#1c2733", "#3d8fc0", "#8c2d04")


@dataclass(frozen=True)
class Mark:
    """`name` stands in the legend."""

    name: str = ""
    colour: str = ACCENT
    shape: str = "circle"


@dataclass(frozen=True)
class Stroke:
    name: str = ""
    colour: str = INK
    dashes: str = ""
    width: float = 1


SIGNAL_MARKS = {
    "acceptable": Mark("Acceptable", GOOD),
    "warning": Mark("Warning", WARN, "triangle"),
    "action": Mark("Action", BAD, "square"),
}


def series(names: Iterable[str]) -> dict[str, Mark]:
    looks = zip(names, cycle(_COLOURS), cycle(list(SHAPES)[:-1]))
    return {name: Mark(name, colour, shape) for name, colour, shape in looks}


class TechniqueMarks:
    """One mark for each technique group, the same throughout a round."""

    def __init__(self, techniques: Iterable[Technique]) -> None:
        self._group_of = {technique.code: technique.group for technique in techniques if technique.group}
        self._marks = series(dict.fromkeys(self._group_of.values()))

    def __call__(self, code: str) -> Mark:
        other = Mark("Other techniques", QUIET, "hourglass") if self._marks else Mark()
        return self._marks.get(self._group_of.get(code, ""), other)
