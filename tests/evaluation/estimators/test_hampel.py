import itertools
import math
import statistics
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.estimators.hampel import hampel
from tests.evaluation.builders import SEEDED

KNEE = Fraction(3, 2)

samples = st.lists(st.integers(-60, 60).map(lambda n: n / 10), min_size=1, max_size=12)
scales = st.sampled_from([0.1, 0.2, 0.4, 0.7, 1, 3])


def psi(t):
    return -psi(-t) if t < 0 else max(min(t, KNEE, 3 * KNEE - t), 0)


def brute_force(values, scale):
    """The sum at every node, in exact fractions."""
    values, scale = [Fraction(str(x)) for x in values], Fraction(str(scale))
    median = statistics.median(values)
    nodes = sorted({median, *(x + k * KNEE * scale for x in values for k in (-3, -2, -1, 1, 2, 3))})
    points = [(node, sum(psi((x - node) / scale) for x in values)) for node in nodes]
    roots = {node for node, total in points if not total}
    roots |= {a + (b - a) * u / (u - v) for (a, u), (b, v) in itertools.pairwise(points) if u * v < 0}
    nearest = min(roots, key=lambda root: abs(root - median))
    return float(median if 2 * median - nearest in roots else nearest)


def test_equals_brute_force_on_coarse_values_with_their_ties_and_flat_stretches():
    random = np.random.default_rng(1)
    for _ in range(150):
        values, scale = (random.integers(0, 25, random.integers(2, 8)) / 10).tolist(), random.choice([0.1, 0.2, 0.4])
        assert hampel(values, scale) == pytest.approx(brute_force(values, scale), abs=1e-12), (values, scale)


@SEEDED
@given(samples, st.lists(st.sampled_from([1e15, -1e15, 1e300, 1e-30]), max_size=1), scales)
def test_equals_brute_force(values, wild, scale):
    values = [*values, *wild]
    assert hampel(values, scale) == pytest.approx(brute_force(values, scale), rel=1e-15, abs=1e-12)


def test_close_values_give_their_mean():
    assert hampel([1, 2, 2.1, 2.7], 1) == pytest.approx(1.95)


@pytest.mark.parametrize("wild", [1e15, -1e15, 1e300])
def test_a_wild_value_costs_no_digits(wild):
    assert hampel([1, 2, 2.1, 2.7, wild], 1) == pytest.approx(1.95, rel=1e-14)


@pytest.mark.parametrize(("values", "median"), [([0, 1, 20, 20.5], 10.5), ([0, 0.2, 4.2, 4.9], 2.2), ([7], 7)])
def test_a_median_where_the_sum_is_zero_stays(values, median):
    assert hampel(values, 1) == median


def test_two_roots_equally_near_give_the_median():
    values = [-4.5, -3.5, -3.5, 0.0, 0.5, 5.5, 6.0]
    assert sum(map(psi, values))
    assert hampel(values, 1) == brute_force(values, 1) == 0


def test_a_scale_of_zero_gives_the_median():
    assert hampel([1, 2, 4, 9], 0) == 3


@pytest.mark.parametrize("scale", [-1, math.nan, math.inf])
def test_refuses_what_is_no_scale(scale):
    with pytest.raises(ValueError, match="scale"):
        hampel([1, 2], scale)


@SEEDED
@given(samples, scales, st.sampled_from([-3, 1e-9, 7e8]), st.integers(-99, 99))
def test_is_equivariant_under_order_shift_and_scale(values, scale, factor, shift):
    moved = hampel([factor * (x + shift) for x in reversed(values)], abs(factor) * scale)
    assert moved / factor - shift == pytest.approx(hampel(values, scale), abs=1e-10)
