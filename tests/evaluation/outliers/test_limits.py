import math
from itertools import pairwise

import pytest

from evaluation.outliers import limits
from evaluation.outliers.limits import G2, G, dixon_limit, dixon_ratios, grubbs_pair_limit, lilliefors_limit

# What the method asks of the simulated limits.
ACCURACY = 0.003


def test_grubbs_limits():
    assert [G2(n) for n in (3, 4, 5, 10, 20, 100)] == [1.15, 1.48, 1.72, 2.29, 2.71, 3.38]
    assert (G(10, 0.05), G(12, 0.005)) == pytest.approx((2.176, 2.636), abs=5e-4)


@pytest.mark.parametrize(("n", "level"), [(2, 0.025), (5, 0), (5, 1)])
def test_grubbs_limit_refuses_what_has_none(n, level):
    with pytest.raises(ValueError, match="at least 3 values"):
        G(n, level)


def test_limits_for_twelve_data_sets():
    assert (dixon_limit(12, 1 - 0.05), dixon_limit(12, 1 - 0.01)) == pytest.approx((0.546, 0.642), rel=ACCURACY)
    assert (grubbs_pair_limit(12, 0.05), grubbs_pair_limit(12, 0.01)) == pytest.approx((0.300, 0.205), rel=ACCURACY)


@pytest.mark.parametrize("probability", [0.95, 0.975, 0.99])
def test_dixon_for_three_values_has_a_closed_form(probability):
    exact = 0.5 + math.sqrt(3) / 2 * math.tan(math.pi / 3 * (probability - 0.5))
    assert dixon_limit(3, probability) == pytest.approx(exact, rel=ACCURACY)


@pytest.mark.parametrize(
    ("lookup", "least", "most"),
    [
        (limits.kurtosis_limit, 5, 100),
        (limits.skewness_limit, 5, 60),
        (limits.range_limit, 4, 100),
        (lambda n: dixon_limit(n, 0.975), 3, 100),
        (lambda n: grubbs_pair_limit(n, 0.01), 4, 100),
        (lambda n: lilliefors_limit(n, 0.05), 4, 109),
    ],
)
def test_a_lookup_is_none_outside_its_range(lookup, least, most):
    assert [n for n in range(110) if lookup(n) is not None] == list(range(least, most + 1))


@pytest.mark.parametrize("lookup", [dixon_limit, grubbs_pair_limit, lilliefors_limit])
def test_a_level_that_is_not_tabled_is_refused(lookup):
    with pytest.raises(ValueError, match=r"no 0\.5 quantile"):
        lookup(12, 0.5)


def test_limits_move_steadily_with_n():
    for rising in (
        [limits.range_limit(n) for n in range(4, 101)],
        [grubbs_pair_limit(n, 0.05) for n in range(4, 101)],
        [-dixon_limit(n, 0.95) for n in range(14, 101)],
        [-lilliefors_limit(n, 0.05) for n in range(4, 1200)],
    ):
        assert all(a < b for a, b in pairwise(rising))


def test_dixon_ratios_of_both_ends():
    assert dixon_ratios([0, 1, 3, 4, 5, 6, 7, 8, 9, 12, 16, 20]) == (3 / 16, 8 / 19)


def test_dixon_ratio_of_an_end_without_a_gap_is_zero():
    assert dixon_ratios([5.1] * 4) == (0, 0)
    assert dixon_ratios([0.3, *[0.1 + 0.2] * 6, 9]) == (0, 1)


def test_dixon_ratios_need_three_values():
    with pytest.raises(ValueError, match="at least 3"):
        dixon_ratios([1, 2])
