"""Algorithm A of ISO 13528, Annex C: Huber's joint estimate of mean and standard deviation."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from evaluation.estimators.estimate import Estimate, Floats, Values, ascending, middle
from evaluation.estimators.medians import MADE_FACTOR

CLIP = 1.5
CONSISTENCY = 1.134
STOP_RULES = ("converged", "three-figures")
_MOST_PASSES = 1_000_000


def algorithm_a(values: Values, stop_rule: str = "converged") -> Estimate:
    """The robust mean x* and standard deviation s*.

    Each pass clips the original values, not the previous pass's, to x* ± 1.5·s*. `converged` gives
    the pair that no longer moves. `three-figures` stops when the first three significant digits of
    both repeat; they are cut, not rounded, as in the published evaluations.

    >>> estimate = algorithm_a([150.4, 28.8, 46.6, 40.2, 46.5])
    >>> round(estimate.location, 3), round(estimate.scale, 3)
    (50.484, 26.557)
    """
    if stop_rule not in STOP_RULES:
        raise ValueError(f"stop_rule must be one of {', '.join(STOP_RULES)}.")
    ordered = ascending(values)
    median = middle(ordered)
    centred = ordered - median
    distances = abs(centred)
    distances.sort()
    if not distances[-1]:
        return Estimate.robust(median, 0.0, len(ordered))
    scale = MADE_FACTOR * middle(distances)
    start = scale or float(centred.std(ddof=1))
    shift, spread = 0.0, 0.0
    # Only with a MADe of 0 can s* collapse, and three figures may repeat on its way down.
    if stop_rule == "converged" or not scale:
        shift, spread = _converge(centred, start)
    if stop_rule == "three-figures" and (scale or spread):
        shift, spread = _to_three_figures(centred, start, median)
    return Estimate.robust(median + shift, spread, len(ordered))


@dataclass(slots=True)
class _Split:
    """The values as clipping parts them: so many below, so many above, and those between."""

    below: int
    above: int
    inside: int
    mean: float
    squares: float

    @classmethod
    def of(cls, centred: Floats, first: int, end: int) -> "_Split":
        kept = centred[first:end]
        if not len(kept) or kept[0] == kept[-1]:
            return cls(first, len(centred) - end, len(kept), float(kept[0]) if len(kept) else 0.0, 0.0)
        mean = float(kept.sum()) / len(kept)
        deviations = kept - mean
        return cls(first, len(centred) - end, len(kept), mean, float(deviations.dot(deviations)))

    def next_pass(self, location: float, scale: float) -> tuple[float, float]:
        low, high = location - CLIP * scale, location + CLIP * scale
        count = self.below + self.inside + self.above
        mean = (self.below * low + self.inside * self.mean + self.above * high) / count
        squares = self.squares + self.inside * (self.mean - mean) ** 2
        squares += self.below * (low - mean) ** 2 + self.above * (high - mean) ** 2
        return mean, CONSISTENCY * math.sqrt(squares / (count - 1))

    def fixed_point(self) -> tuple[float, float] | None:
        """Where the passes would end if the split stayed as it is."""
        if not self.inside:
            return None
        clipped, imbalance = self.below + self.above, self.above - self.below
        room = (clipped + self.inside - 1) / CONSISTENCY**2 - CLIP**2 * (clipped + imbalance**2 / self.inside)
        if room <= 0:
            return None
        scale = math.sqrt(self.squares / room)
        return self.mean + CLIP * scale * imbalance / self.inside, scale


def _bounds(points: list[float], location: float, scale: float) -> tuple[int, int]:
    return bisect_left(points, location - CLIP * scale), bisect_right(points, location + CLIP * scale)


def _converge(centred: Floats, scale: float) -> tuple[float, float]:
    """Pass until the split is the final one, whose limit is known in closed form."""
    points, location = centred.tolist(), 0.0
    splits: dict[tuple[int, int], _Split] = {}
    for _ in range(_MOST_PASSES):
        bounds = _bounds(points, location, scale)
        if bounds not in splits:
            splits[bounds] = _Split.of(centred, *bounds)
            limit = splits[bounds].fixed_point()
            if limit and _bounds(points, *limit) == bounds:
                return limit
        moved = splits[bounds].next_pass(location, scale)
        # A value exactly on a clipping limit leaves the final split undecided.
        if abs(moved[0] - location) + abs(moved[1] - scale) <= 1e-15 * scale:
            break
        location, scale = moved
    return location, scale


def _to_three_figures(centred: Floats, scale: float, median: float) -> tuple[float, float]:
    points, location = centred.tolist(), 0.0
    for _ in range(_MOST_PASSES):
        before = _three_figures(median + location), _three_figures(scale)
        location, scale = _Split.of(centred, *_bounds(points, location, scale)).next_pass(location, scale)
        # A mean of zero has no significant digits: what is left of it is noise.
        settled = _three_figures(median + location) == before[0] or abs(median + location) < 1e-12 * scale
        if settled and _three_figures(scale) == before[1]:
            break
    return location, scale


def _three_figures(number: float) -> str:
    digits, exponent = f"{number:+.12e}".split("e")
    return digits[:5] + exponent
