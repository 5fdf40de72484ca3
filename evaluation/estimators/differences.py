"""The weighted distribution of the differences between all pairs of values, near one of its quantiles."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from evaluation.estimators.decimal_grid import Ticks
from evaluation.estimators.estimate import Floats

Indices = NDArray[np.intp]

# Up to this many values, listing the pairs is quicker than selecting among them.
FEW = 100
_LISTED_PER_VALUE = 4
_GOLDEN = (math.sqrt(5) - 1) / 2


@lru_cache(maxsize=32)
def pairs_of(count: int) -> tuple[Indices, ...]:
    """The indices i < j of all pairs among a few values."""
    return np.triu_indices(count, 1)


@dataclass(slots=True)
class Steps:
    """Consecutive distinct differences, the weight of the pairs up to each, and the weight before the first."""

    differences: Ticks
    reached: Floats
    before: float = 0.0

    @classmethod
    def of(cls, differences: Ticks, weights: Floats | None, before: float = 0.0) -> "Steps":
        """From pairs in any order. Without weights, each weighs 1."""
        if not len(differences):
            return cls(differences, np.empty(0), before)
        if weights is None:
            ordered = np.sort(differences)
            ends = _run_ends(ordered)
            return cls(ordered[ends], np.add(ends, before + 1, dtype=np.float64), before)
        order = differences.argsort()
        ordered = differences[order]
        ends = _run_ends(ordered)
        return cls(ordered[ends], weights[order].cumsum()[ends] + before, before)


def _run_ends(ordered: Ticks) -> Indices:
    last = np.empty(len(ordered), dtype=bool)
    last[-1] = True
    np.not_equal(ordered[1:], ordered[:-1], out=last[:-1])
    return last.nonzero()[0]


@dataclass(slots=True)
class _Cut:
    """The pairs that differ by at most `difference`: value i has those with the values before `ends[i]`."""

    difference: int
    ends: Indices
    weight: float
    count: int


class Differences:
    """All pairs of `ordered`, each weighing the product of its `weights`, in O(p) memory.

    `left_out` gives the differences and weights of the pairs among them that do not count.
    """

    def __init__(self, ordered: Ticks, weights: Floats, left_out: tuple[Ticks, Floats] | None = None) -> None:
        # With equal values merged, no difference has more pairs than there are values.
        ends = _run_ends(ordered)
        self._values = ordered[ends]
        self._running = np.concatenate(([0.0], weights.cumsum()[ends]))
        self._weights = np.diff(self._running)
        self._lightest = float(weights.min()) ** 2
        differences, losses = left_out or (ordered[:0], weights[:0])
        order = differences.argsort()
        self._left_out, self._losses = differences[order], losses[order]
        self._lost = np.concatenate(([0.0], self._losses.cumsum()))
        self._among_equals = float(np.square(self._weights).sum() - np.square(weights).sum()) / 2
        size = len(ends)
        self._none = self._cut(0, np.arange(1, size + 1))
        self._all = self._cut(int(ordered[-1] - ordered[0]), np.full(size, size))
        self.tied, self.total = self._none.weight, self._all.weight

    def around(self, weight: float) -> Steps:
        """The first positive difference that reaches `weight`, with any positive neighbour on either side."""
        low, high = self._narrow(weight)
        while True:
            steps = self._between(low, high)
            place = int(steps.reached.searchsorted(weight))
            if place == 0 and low.count > self._none.count:
                low = self._cut(int((self._values[low.ends - 1] - self._values).max()) - 1)
            elif place >= len(steps.reached) - 1 and high.count < self._all.count:
                rows = (high.ends < len(self._values)).nonzero()[0]
                high = self._cut(int((self._values[high.ends[rows]] - self._values[rows]).min()))
            else:
                return steps

    def _cut(self, difference: int, ends: Indices | None = None) -> _Cut:
        if ends is None:
            ends = self._values.searchsorted(self._values + difference, "right")
        weight = float((self._weights * (self._running[ends] - self._running[1:])).sum())
        lost = float(self._lost[self._left_out.searchsorted(difference, "right")])
        return _Cut(difference, ends, self._among_equals + weight - lost, int(ends.sum()))

    def _narrow(self, weight: float) -> tuple[_Cut, _Cut]:
        """Cuts on both sides of `weight` with few enough pairs between them to list."""
        low, high = self._none, self._all
        while (count := high.count - low.count) > _LISTED_PER_VALUE * len(self._values):
            for probe in (*self._probes(low, high, weight), None):
                if probe is None and 2 * (high.count - low.count) <= count:
                    break
                # Where the sample misleads, bisection still makes sure of an end.
                difference = (low.difference + high.difference) // 2 if probe is None else probe
                if low.difference < difference < high.difference:
                    cut = self._cut(difference)
                    low, high = (cut, high) if cut.weight < weight else (low, cut)
        return low, high

    def _probes(self, low: _Cut, high: _Cut, weight: float) -> tuple[int, int]:
        """Two differences likely to enclose `weight`, from an even sample of p pairs: they leave about 2/√p of all."""
        size = len(self._values)
        row_ends = (high.ends - low.ends).cumsum()
        strata = np.arange(size)
        jitter = strata * _GOLDEN
        ranks = ((strata + (jitter - np.floor(jitter))) * (row_ends[-1] / size)).astype(np.intp)
        rows = row_ends.searchsorted(ranks, "right")
        columns = high.ends[rows] - (row_ends[rows] - ranks)
        sample = Steps.of(self._values[columns] - self._values[rows], self._weights[rows] * self._weights[columns])
        share = (weight - low.weight) / (high.weight - low.weight)
        margin = 2.5 * math.sqrt(share * (1 - share) / size) + 1 / size
        places = sample.reached[:-1].searchsorted(np.array([share - margin, share + margin]) * sample.reached[-1])
        return int(sample.differences[places[0]]) - 1, int(sample.differences[places[1]])

    def _between(self, low: _Cut, high: _Cut) -> Steps:
        lengths = high.ends - low.ends
        rows = np.arange(len(lengths)).repeat(lengths)
        columns = np.arange(len(rows)) + (high.ends - lengths.cumsum())[rows]
        first, end = self._left_out.searchsorted(np.array([low.difference, high.difference]), "right")
        steps = Steps.of(
            np.concatenate((self._values[columns] - self._values[rows], self._left_out[first:end])),
            np.concatenate((self._weights[rows] * self._weights[columns], -self._losses[first:end])),
            low.weight,
        )
        if first == end:
            return steps
        # A difference that only pairs left out have is no step.
        real = np.diff(steps.reached, prepend=low.weight) > self._lightest / 2
        return Steps(steps.differences[real], steps.reached[real], low.weight)
