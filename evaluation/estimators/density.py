"""Gaussian kernel densities and their modes (ISO 13528, section 10; Silverman's rule for the bandwidth)."""

import math
from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from evaluation.estimators.differences import Indices
from evaluation.estimators.estimate import Floats, Values, ascending, middle
from evaluation.estimators.qn import qn

GRID_POINTS = 512
# A major mode holds this share of the results, and this many.
MAJOR_SHARE = 0.15
MAJOR_COUNT = 3
# Between major modes the density falls to this part of the lower one, and by this many standard errors.
VALLEY_RATIO = 0.85
VALLEY_ERRORS = 0.7

# In bandwidths: where the kernel is cut off, and how far from the median the default grid looks for values.
_TAIL = 5
_VIEW = 50
_QUANTILES = 100


@dataclass(frozen=True)
class Mode:
    """A peak of the density. `share` is the part of the values between the valleys on its two sides."""

    location: float
    height: float
    share: float


@dataclass(frozen=True, eq=False)
class Density:
    """The density at each point of `grid`, and all its modes, on the grid or off it, by falling height."""

    grid: Floats
    density: Floats
    bandwidth: float
    modes: tuple[Mode, ...]


def kernel_density(values: Values, bandwidth: float | None = None, span: tuple[float, float] | None = None) -> Density:
    """The mean of normal densities, one about each value, whose standard deviation is the bandwidth.

    The default bandwidth is 0.9·s*/p^0.2 with Qn as s* (of 100 evenly spaced quantiles, if there are more values),
    but at least 0.6 of the step to which the values are rounded. The default span takes in the values within
    50 bandwidths of the median, and 3 bandwidths more.

    >>> [(round(mode.location, 1), mode.share) for mode in kernel_density([9.9, 10, 10.1, 20], 0.5).modes]
    [(10.0, 0.75), (20.0, 0.25)]
    """
    ordered = ascending(values)
    curve = _Curve(ordered, _bandwidth(ordered, bandwidth), bins=32)
    if span is None:
        seen = ordered[abs(ordered - ordered[(len(ordered) - 1) // 2]) <= _VIEW * curve.bandwidth]
        span = seen[0] - 3 * curve.bandwidth, seen[-1] + 3 * curve.bandwidth
    elif not -math.inf < span[0] < span[1] < math.inf:
        raise ValueError("The span must run from a finite number to a greater one.")
    grid = np.linspace(*span, GRID_POINTS)
    unit = len(ordered) * curve.bandwidth * math.sqrt(2 * math.pi)
    density = np.interp(grid, curve.locations(np.arange(len(curve.heights))), curve.heights / unit)
    columns = curve.summits(curve.peaks), curve.heights[curve.peaks] / unit, curve.counts / len(ordered)
    modes = map(Mode, *(column.tolist() for column in columns))
    return Density(grid, density, curve.bandwidth, tuple(sorted(modes, key=lambda mode: -mode.height)))


def major_modes(values: Values, bandwidth: float | None = None) -> tuple[float, ...]:
    """The locations of the modes that matter, in rising order. More than one means that the values are multimodal.

    Peaks that no real valley parts count as one. The highest always matters; another does if it holds
    15 % of the values, and at least 3.

    >>> [round(mode) for mode in major_modes([9.8, 9.9, 10, 10, 10.1, 10.2, 10.2, 19.9, 20, 20, 20.1, 20.1, 50])]
    [10, 20]
    """
    ordered = ascending(values)
    curve = _Curve(ordered, _bandwidth(ordered, bandwidth), bins=4)
    heights, counts = curve.heights[curve.peaks].tolist(), curve.counts.tolist()
    floors = [0.0, *curve.heights[curve.valleys].tolist()]
    kept = list(range(len(heights)))
    # From the highest valley down, a peak that does not stand out joins its neighbour.
    for valley in sorted((place for place in kept if floors[place]), key=lambda place: -floors[place]):
        right = bisect_left(kept, valley)
        lower, higher = sorted(kept[right - 1 : right + 1], key=heights.__getitem__)
        if not _stands_out(heights[lower], floors[valley]):
            counts[higher] += counts[lower]
            del kept[right if kept[right] == lower else right - 1]
    least, top = max(MAJOR_COUNT, MAJOR_SHARE * len(ordered)), max(kept, key=heights.__getitem__)
    major = [place for place in kept if place == top or counts[place] >= least]
    return tuple(curve.summits(curve.peaks[major]).tolist())


def _stands_out(peak: float, valley: float) -> bool:
    # A sum of kernels of height 1 has a variance of about its own size over √2.
    return valley <= VALLEY_RATIO * peak and peak - valley >= VALLEY_ERRORS * math.sqrt((peak + valley) / math.sqrt(2))


def _bandwidth(ordered: Floats, stated: float | None) -> float:
    if stated is not None:
        if not 0 < stated < math.inf:
            raise ValueError("The bandwidth must be a finite number above 0.")
        return float(stated)
    median = middle(ordered)
    noise = 1e-14 * abs(median)
    # Two equal groups inflate MADe until the kernel hides them; Qn far less. A hundred quantiles give it well enough.
    count = min(len(ordered), _QUANTILES)
    scale = qn(ordered[np.arange(1, 2 * count, 2) * len(ordered) // (2 * count)])
    # Under a narrower kernel than their step, coarsely rounded values would each make a mode.
    gaps = ordered[1:] - ordered[:-1]
    gaps = np.sort(gaps[(gaps > noise) & (gaps <= max(abs(median), scale))])
    step = float(gaps[len(gaps) // 4]) if len(gaps) else 0.0
    bandwidth = max(0.9 * scale / len(ordered) ** 0.2, 0.6 * step)
    # Equal values have no spread to go by, and any width shows them as one peak.
    return bandwidth if bandwidth > noise else 0.01 * abs(median) or 1.0


class _Curve:
    """The sum of kernels of height 1, at `bins` points to a bandwidth.

    Gaps that no kernel spans are cut out of the axis, so a wild value costs neither time nor resolution.
    """

    def __init__(self, ordered: Floats, bandwidth: float, bins: int) -> None:
        self.bandwidth, self._ordered, self._bins = bandwidth, ordered, bins
        tail = _TAIL * bins
        gaps = np.minimum(ordered[1:] - ordered[:-1], (2 * _TAIL + 2) * bandwidth) / bandwidth * bins
        self._places = np.concatenate(([tail + 2.0], gaps)).cumsum()
        cells = self._places.astype(np.intp)
        parts, size = self._places - cells, int(cells[-1]) + tail + 4
        masses = np.bincount(cells, 1 - parts, size) + np.bincount(cells + 1, parts, size)
        self.heights = np.convolve(masses, np.exp(-0.5 * (np.arange(-tail, tail + 1) / bins) ** 2), "same")
        # Levelled to nine decimals, or rounding would put peaks on a plateau.
        slopes = np.diff(self.heights.round(9))
        moving = slopes.nonzero()[0]
        rising = slopes[moving] > 0
        turns = moving[:-1][rising[:-1] != rising[1:]] + 1
        self.peaks, self.valleys = turns[::2], turns[1::2]
        self.counts = np.diff(self._places.searchsorted(np.concatenate(([0], self.valleys, [size]))))

    def locations(self, places: Floats | Indices) -> Floats:
        """Points of the shortened axis as values, each measured from the value nearest to it."""
        nearest = ((self._places[1:] + self._places[:-1]) / 2).searchsorted(places)
        return self._ordered[nearest] + (places - self._places[nearest]) * (self.bandwidth / self._bins)

    def summits(self, peaks: Indices) -> Floats:
        """Where the parabola through each peak and its neighbours is highest."""
        left, right = (self.heights[peaks] - self.heights[peaks + side] for side in (-1, 1))
        return self.locations(peaks + np.clip((left - right) / np.maximum(left + right, 1e-12), -1, 1) / 2)
