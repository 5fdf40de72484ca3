"""Where a value lies along an axis, and which values to mark."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from evaluation.rounding import plain, round_at


@dataclass(frozen=True)
class Axis:
    """With `names`, the axis has one place for each, at 0, 1, 2 and so on. `root` compresses both ends."""

    low: float
    high: float
    title: str = ""
    kind: Literal["linear", "log", "root"] = "linear"
    names: Sequence[str] = ()
    marks: Sequence[float] = ()

    @classmethod
    def of_names(cls, names: Sequence[str], title: str = "") -> "Axis":
        return cls(-0.6, len(names) - 0.4, title, names=names)

    @classmethod
    def around(
        cls, values: Iterable[float], title: str = "", kind: Literal["linear", "log", "root"] = "linear"
    ) -> "Axis":
        listed = list(values)
        low, high = min(listed), max(listed)
        if kind == "log":
            margin = max((high / low) ** 0.05, 1.15)
            return cls(low / margin, high * margin, title, kind)
        room = 0.07 * (high - low if high - low > 1e-12 * abs(high) else abs(high) or 1)
        return cls(max(low - room, 0) if low >= 0 and high > 0 else low - room, high + room, title, kind)

    def share(self, value: float) -> float:
        """From 0 at the start to 1 at the end, and no further."""
        low, high, at = (self._warp(point) for point in (self.low, self.high, min(max(value, self.low), self.high)))
        return (at - low) / (high - low)

    def beyond(self, value: float) -> int:
        return (value > self.high) - (value < self.low)

    def _warp(self, value: float) -> float:
        if self.kind == "log":
            return math.log(value)
        return math.copysign(abs(value) ** 0.5, value) if self.kind == "root" else value

    def ticks(self) -> list[tuple[float, str]]:
        if self.names:
            return list(enumerate(self.names))
        if values := self.marks or (self._decades() if self.kind == "log" else ()):
            return [(value, _short(value)) for value in values if not self.beyond(value)]
        rough = (self.high - self.low) / 7
        power = math.floor(math.log10(rough))
        step = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= rough)
        power = math.floor(math.log10(step * 1.001))
        values = [at * step for at in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)]
        return [(value, plain(round_at(value, power)) if -6 <= power <= 5 else _short(value)) for value in values]

    def _decades(self) -> list[float]:
        first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
        if self.high < 8 * self.low:
            return []
        sizes = (1, 2, 5) if last - first <= 4 else (1,)
        return [size * 10.0**power for power in range(first, last + 1, (last - first) // 12 + 1) for size in sizes]


def _short(value: float) -> str:
    return f"{value:g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")
