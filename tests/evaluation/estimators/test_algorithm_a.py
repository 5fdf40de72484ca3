import math
import statistics
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation import algorithm_a, made
from tests.evaluation.builders import SEEDED

SLOW = [150.4, 28.8, 46.6, 40.2, 46.5]


def naive(values, stop, clip_originals=True):
    """Algorithm A pass by pass, as the method is worded."""
    location = statistics.median(values)
    scale = 1.483 * statistics.median(abs(x - location) for x in values) or statistics.stdev(values)
    clipped = values
    for _ in range(100_000):
        clipped = np.clip(values if clip_originals else clipped, location - 1.5 * scale, location + 1.5 * scale)
        before, (location, scale) = (location, scale), (clipped.mean(), 1.134 * clipped.std(ddof=1))
        if stop(before, (location, scale)):
            return location, scale
    raise AssertionError("The reference did not stop.")


def at_rest(before, after):
    return math.dist(before, after) <= 1e-14 * after[1]


def cut_figures_repeat(before, after):
    def cut(number):
        return Decimal(str(number)).as_tuple().digits[:3], Decimal(str(number)).adjusted()

    return list(map(cut, before)) == list(map(cut, after))


def rounded_figures_repeat(before, after):
    return [f"{x:.2e}" for x in before] == [f"{x:.2e}" for x in after]


def pair(estimate):
    return estimate.location, estimate.scale


def contaminated(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(3, 60))
    return np.where(random.random(size) < 0.2, random.lognormal(4, 1, size), random.normal(50, 4, size)).tolist()


def test_slow_example_converges():
    assert pair(algorithm_a(SLOW)) == pytest.approx((50.484, 26.557), abs=5e-4)


@pytest.mark.parametrize(("rule", "stop"), [("converged", at_rest), ("three-figures", cut_figures_repeat)])
def test_agrees_with_the_naive_passes(rule, stop):
    for values in [SLOW, [1, 2], [5, 5, 5, 6, 9], *map(contaminated, range(80))]:
        assert pair(algorithm_a(values, rule)) == pytest.approx(naive(values, stop), rel=1e-10), values


def test_each_pass_clips_the_original_values():
    assert algorithm_a(SLOW).scale > 2 * naive(SLOW, at_rest, clip_originals=False)[1]


def test_three_figures_are_cut_and_not_rounded():
    telling = [
        v for v in map(contaminated, range(30)) if naive(v, cut_figures_repeat) != naive(v, rounded_figures_repeat)
    ]
    assert telling
    for values in telling:
        assert algorithm_a(values, "three-figures").scale != pytest.approx(naive(values, rounded_figures_repeat)[1])


def test_uncertainty_is_that_of_a_robust_mean():
    estimate = algorithm_a(SLOW)
    assert (estimate.count, estimate.uncertainty) == (5, pytest.approx(1.25 * estimate.scale / math.sqrt(5)))


@pytest.mark.parametrize("rule", ["converged", "three-figures"])
@pytest.mark.parametrize("values", [[5.1] * 6, [5.1] * 9 + [7], [5.1] * 20 + [1, 9, 1e15]])
def test_many_equal_values_collapse_to_exactly_zero(values, rule):
    estimate = algorithm_a(values, rule)
    assert (estimate.location, estimate.scale, estimate.uncertainty) == (5.1, 0, None)


def test_one_value_has_no_scale():
    assert pair(algorithm_a([3.5])) == (3.5, None)


def test_how_wild_a_clipped_value_is_makes_no_difference():
    values = [9.8, 9.9, 10.0, 10.1, 10.3, 10.4]
    assert pair(algorithm_a([*values, 1e15])) == pytest.approx(pair(algorithm_a([*values, 100])), rel=1e-12)


def test_a_large_offset_costs_no_digits_of_the_scale():
    assert algorithm_a([1e15 + x for x in (1, 2, 4, 7, 9)]).scale == pytest.approx(algorithm_a([1, 2, 4, 7, 9]).scale)


def test_three_figures_stops_on_a_mean_of_zero():
    assert algorithm_a([-0.3, -0.2, -0.1, 0.1, 0.2, 0.3], "three-figures").location == pytest.approx(0, abs=1e-15)


@pytest.mark.parametrize(
    ("values", "cause"),
    [([], "at least one"), ([[1, 2]], "flat"), ([1, math.nan], "finite"), ([-math.inf, 1], "finite")],
)
def test_refuses_what_is_no_list_of_numbers(values, cause):
    with pytest.raises(ValueError, match=cause):
        algorithm_a(values)


def test_refuses_an_unknown_stop_rule():
    with pytest.raises(ValueError, match="converged, three-figures"):
        algorithm_a(SLOW, "soon")


def test_leaves_the_callers_array_alone():
    values = np.array(SLOW)
    algorithm_a(values)
    assert values.tolist() == SLOW


def test_made():
    assert made([1, 2, 4, 8]) == pytest.approx(1.483 * 1.5)


@SEEDED
@given(
    st.lists(st.integers(-1000, 1000), min_size=2, max_size=30), st.sampled_from([-3, 1e-9, 7e8]), st.integers(-99, 99)
)
def test_is_equivariant_under_shift_and_scale(values, factor, shift):
    plain, moved = algorithm_a(values), algorithm_a([factor * (x + shift) for x in values])
    assert (moved.location / factor - shift, moved.scale / abs(factor)) == pytest.approx(pair(plain), abs=1e-8)
