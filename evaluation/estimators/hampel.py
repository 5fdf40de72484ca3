"""Hampel's redescending estimate of location, by the finite algorithm of ISO 13528, Annex C and ISO/TS 20612."""

import math

import numpy as np

from evaluation.estimators.estimate import Floats, Values, ascending, middle

_REACH = 4.5
# Where the slope of ψ(t − μ) changes as μ passes t, and by how much. The last bend is that of a node at the median.
_CORNERS = np.array([[-_REACH], [-3.0], [-1.5], [1.5], [3.0], [_REACH]])
_BENDS = np.array([1.0, -1.0, -1.0, 1.0, 1.0, -1.0, 0.0])


def hampel(values: Values, scale: float) -> float:
    """The root of Σψ((y − μ)/scale) nearest the median, or the median if two are equally near.

    ψ is odd, and ψ(t) is t up to 1.5, 1.5 up to 3, 4.5 − t up to 4.5 and then 0. The sum is linear between
    the nodes y ± 1.5, 3 and 4.5 times the scale, so one sweep finds every root. Each point of a stretch
    where the sum is 0 is a root. A scale of 0 gives the median.

    >>> round(hampel([6, 7, 8, 9, 11, 13, 14, 50], 5.0723), 4)
    9.7143
    """
    if not 0 <= scale < math.inf:
        raise ValueError("The scale must be a finite number, and not negative.")
    ordered = ascending(values)
    median, scale = middle(ordered), float(scale)
    near = _within_reach(ordered, 2 * _REACH * scale)
    if not scale or not len(near):
        return median
    # In units of the scale: what rounding, here and in the values themselves, may have done to one term.
    noise = min(1e-12 + 1e-15 * abs(median) / scale, 1e-9)
    nodes, sums, centre = _sweep((near - median) / scale)
    sums[abs(sums) <= noise * len(near)] = 0
    sums[-1] = 0
    if not sums[centre]:
        return median
    turned = sums <= 0 if sums[centre] > 0 else sums >= 0
    after, before = centre + int(turned[centre:].argmax()), centre - int(turned[centre::-1].argmax())
    above, below = _root(nodes, sums, after, after - 1), _root(nodes, sums, before, before + 1)
    if abs(above + below) <= noise:
        return median
    return median + scale * (above if above < -below else below)


def _within_reach(ordered: Floats, gap: float) -> Floats:
    """The values that no gap this wide parts from the median.

    The sum is 0 within such a gap, so what lies beyond cannot matter, and would only cost the sweep its digits.
    """
    if ordered[-1] - ordered[0] < gap:
        return ordered
    starts = (ordered[1:] - ordered[:-1] >= gap).nonzero()[0] + 1
    earlier, later = starts[starts <= len(ordered) // 2], starts[starts > (len(ordered) - 1) // 2]
    return ordered[earlier[-1] if len(earlier) else 0 : later[0] if len(later) else None]


def _sweep(points: Floats) -> tuple[Floats, Floats, int]:
    """The nodes in order, the sum at each, and the place of the node at 0."""
    nodes = np.zeros(len(_CORNERS) * len(points) + 1)
    np.add(_CORNERS, points, out=nodes[:-1].reshape(len(_CORNERS), -1))
    # A stable sort merges the six runs that are already in order.
    order = nodes.argsort(kind="stable")
    nodes = nodes[order]
    slopes = _BENDS[order[:-1] // len(points)].cumsum()
    sums = np.zeros(len(nodes))
    (slopes * (nodes[1:] - nodes[:-1])).cumsum(out=sums[1:])
    return nodes, sums, int(nodes.searchsorted(0.0))


def _root(nodes: Floats, sums: Floats, outer: int, inner: int) -> float:
    return float(nodes[outer] + (nodes[inner] - nodes[outer]) * sums[outer] / (sums[outer] - sums[inner]))
