"""The values that a test has left, with the moments it judges them by."""

import math
from functools import cached_property

import numpy as np

from evaluation.estimators.estimate import Floats, Mask, Values, ascending
from evaluation.rounding import exceeds

LOW, HIGH = 0, -1


class Sample:
    """At least one value, in ascending order. Tests reject at the ends only, so what they leave is a slice."""

    def __init__(self, ordered: Floats) -> None:
        self.ordered = ordered
        self.n = len(ordered)
        self.low, self.high = float(ordered[LOW]), float(ordered[HIGH])
        self.varies = self.low < self.high
        self.magnitude = max(abs(self.low), abs(self.high))

        # Counted from the middle value in units of the range, no offset costs digits and no power overflows.
        # The sums are taken afresh for each slice, as subtracting a wild value from them would leave only noise.
        self._origin = float(ordered[self.n // 2])
        self._unit = self.high - self.low or 1.0
        reduced = (ordered - self._origin) / self._unit
        self._centre = float(reduced.sum()) / self.n
        reduced -= self._centre
        self._spread = math.sqrt(float(reduced @ reduced) / max(self.n - 1, 1))
        self._lead = float(reduced[HIGH] + reduced[LOW])
        self.sd = self._spread * self._unit

    @classmethod
    def of(cls, values: Values) -> "Sample":
        """Values that differ by binary noise alone, as 0.1 + 0.2 and 0.3 do, become the lowest among them."""
        ordered = ascending(values)
        if not math.isfinite(float(ordered[HIGH]) - float(ordered[LOW])):
            raise ValueError("The range of the values must be a finite number.")
        starts: Mask = np.append(True, exceeds(ordered[1:], ordered[:-1]))
        return cls(ordered[starts][np.cumsum(starts) - 1])

    def distance(self, value: float) -> float:
        """|value − mean|/s. From values that are all equal, any other is infinitely far."""
        if not self.varies:
            return 0.0 if value == self.low else math.inf
        return abs((value - self._origin) / self._unit - self._centre) / self._spread

    def standardised(self) -> Floats:
        """(x − mean)/s for every value."""
        return ((self.ordered - self._origin) / self._unit - self._centre) / self._spread

    def moment(self, order: int) -> float:
        """The skewness for order 3, and the kurtosis for 4."""
        return float((self.standardised() ** order).sum()) / self.n * (self.n / (self.n - 1)) ** (order / 2)

    def beyond(self, statistic: float, limit: float) -> bool:
        """`statistic > limit` as it would come out in decimal, for a statistic in units of this sample's s."""
        noise = self.magnitude / self._unit / self._spread if self.varies else 0.0
        return statistic > limit and bool(exceeds(statistic, limit, noise * (1 + limit)))

    @cached_property
    def far_ends(self) -> tuple[int, ...]:
        """The end farthest from the mean; in a tie both, the top one first."""
        if exceeds(abs(self._lead), 0, 2 * (self.magnitude / self._unit + 1)):
            return (HIGH,) if self._lead > 0 else (LOW,)
        return (HIGH, LOW)

    @property
    def far(self) -> float:
        return float(self.ordered[self.far_ends[0]])

    @cached_property
    def others(self) -> "Sample":
        """Without far. Values equal to it stay, just as values very near to it would."""
        return Sample(self.ordered[:-1] if self.far == self.high else self.ordered[1:])

    def without(self, ends: set[float]) -> "Sample":
        """Without the given outermost values and all that equal them. No step names every value there is."""
        start, stop = 0, self.n
        while self.ordered[start] in ends:
            start += 1
        while self.ordered[stop - 1] in ends:
            stop -= 1
        # In the usual case, sharing `others` lets the tests walk one chain of samples and not one each.
        return self.others if stop - start == self.n - 1 and self.far in ends else Sample(self.ordered[start:stop])
