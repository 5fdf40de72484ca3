"""Each of the seven tests on its own, with cases that can be followed on paper."""

import math

import pytest

from evaluation.outliers.screen import seven_test_screen

# Grubbs, Technometrics 11 (1969) 1: breaking strengths of copper wire, and residuals of the semi-diameter of Venus.
WIRE = [568, 570, 570, 570, 572, 572, 572, 578, 584, 596]
VENUS = [-1.40, -0.44, -0.30, -0.24, -0.22, -0.13, -0.05, 0.06, 0.10, 0.18, 0.20, 0.39, 0.48, 0.63, 1.01]


def finding(test, values):
    (found,) = [f for f in seven_test_screen(values).findings if f.test == test]
    return found


def rejected(test, values):
    return [value for value, out in zip(values, finding(test, values).rejected, strict=True) if out]


@pytest.mark.parametrize(
    ("test", "least", "most"),
    [
        ("kurtosis", 5, 100),
        ("skewness", 5, 60),
        ("veglia", 4, math.inf),
        ("dixon", 3, 25),
        ("range", 4, 100),
        ("b4", 3, math.inf),
        ("grubbs-ratio", 3, 100),
    ],
)
def test_applies_within_its_range_only(test, least, most):
    for n in range(104):
        found = finding(test, range(n))
        assert found.applied == (found.statistic is not None) == (found.limit is not None) == (least <= n <= most), n


def test_kurtosis():
    # d = −4, −3, −2, −1, 10.
    assert finding("kurtosis", [1, 2, 3, 4, 15]).statistic == pytest.approx(5 * 10354 / 130**2)
    assert rejected("kurtosis", [1, 2, 3, 4, 15]) == [15]
    assert rejected("kurtosis", [1, 2, 3, 4, 10]) == []


def test_a_test_stops_when_too_few_values_are_left():
    assert rejected("kurtosis", [1, 2, 3, 100, 10_000]) == [10_000]
    assert rejected("b4", [1, 2, 3, 100, 10_000]) == [100, 10_000]


@pytest.mark.parametrize("sign", [1, -1])
def test_skewness(sign):
    values = [sign * x for x in (1, 2, 3, 4, 15)]
    assert finding("skewness", values).statistic == pytest.approx(math.sqrt(5) * 900 / 130**1.5)
    assert rejected("skewness", values) == [sign * 15]


def test_skewness_keeps_the_sign_of_the_full_data():
    values = [-30, 1, 2, 3, 4, 5, 6, 100]
    assert rejected("skewness", values) == [100]
    assert rejected("skewness", values[:-1]) == [-30]


def test_skewness_rejects_at_its_own_end_and_not_far():
    values = [-10.5, *[0] * 50, 9.7, 9.8, 9.9, 10]
    assert rejected("skewness", values) == [9.8, 9.9, 10]


def test_veglia():
    found = finding("veglia", [1, 2, 3, 6])
    assert (found.statistic, found.limit) == pytest.approx((math.sqrt(3 / 4) * 4, math.sqrt(10)))
    assert rejected("veglia", [1, 2, 3, 6]) == [6]
    assert rejected("veglia", [1, 2, 3, 5.6]) == []


def test_veglia_drops_both_when_the_second_hid_the_first():
    assert finding("veglia", [1, 2, 3, 20, 21]).statistic < math.sqrt(10)
    assert rejected("veglia", [1, 2, 3, 20, 21]) == [20, 21]
    assert rejected("veglia", [1, 2, 3, 20, 21, 500, 501]) == [20, 21, 500, 501]


def test_veglia_looks_further_only_among_four_others():
    assert rejected("veglia", [1, 2, 20, 21]) == []


def test_veglia_has_no_statistic_where_the_others_are_equal():
    found = finding("veglia", [5, 5, 5, 5.1])
    assert (found.applied, found.statistic, found.rejected.tolist()) == (True, None, [False, False, False, True])


@pytest.mark.parametrize("factor", [1, 0.1, 0.7, 1e-9, 3e7])
def test_veglia_keeps_a_value_exactly_on_its_limit(factor):
    # The others have a mean of 103 and s′² = 12, so the statistic's square is 5/6 · 12²/12 = 10.
    values = [factor * x for x in (100, 100, 102, 105, 108, 115)]
    assert rejected("veglia", values) == []
    assert finding("veglia", [*values[:-1], factor * 115.000001]).rejected[-1]


@pytest.mark.parametrize(
    ("n", "ratio"),
    [(3, 98 / 99), (7, 94 / 99), (8, 93 / 98), (10, 91 / 98), (11, 91 / 98), (13, 89 / 98), (14, 88 / 97)],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_dixon_changes_its_ratio_with_n(n, ratio, sign):
    values = [sign * x for x in (*range(1, n), 100)]
    assert finding("dixon", values).statistic == pytest.approx(ratio)
    assert rejected("dixon", values) == [sign * 100]


def test_dixon_on_grubbs_examples():
    assert (finding("dixon", WIRE).statistic, rejected("dixon", WIRE)) == (pytest.approx(12 / 26), [])
    assert (finding("dixon", VENUS).statistic, rejected("dixon", VENUS)) == (pytest.approx(1.10 / 1.88), [-1.40])


def test_dixon_uses_the_two_sided_level():
    # The 0.95 and 0.975 quantiles for 5 values are 0.642 and 0.710.
    assert rejected("dixon", [0, 10, 20, 30, 100]) == []
    assert rejected("dixon", [0, 10, 20, 28, 100]) == [100]


def test_dixon_repeats():
    assert rejected("dixon", [1, 2, 3, 4, 50, 1000]) == [50, 1000]


@pytest.mark.parametrize("factor", [1, 0.1, 0.7, 1e-9, 3e7])
def test_dixon_tests_the_top_end_in_a_tie(factor):
    # The mean is 10, and the ratios are 7/20 at the bottom and 1/20 at the top.
    assert finding("dixon", [factor * x for x in (0, 7, 7, 7, 19, 20)]).statistic == pytest.approx(1 / 20)


def test_range_on_grubbs_example():
    found = finding("range", VENUS)
    assert (found.statistic, found.limit) == pytest.approx((4.374, 4.17), abs=5e-3)
    assert rejected("range", VENUS) == [-1.40]


@pytest.mark.parametrize("factor", [1, 0.1, 0.7, 1e-9, 3e7])
def test_range_rejects_both_ends_if_equally_far(factor):
    # Among the four without the top one, the low end is 1.45 s′ away: G2(4) = 1.48 would keep it.
    values = [factor * x for x in (90, 98, 100, 102, 110)]
    assert rejected("range", values) == [values[0], values[-1]]
    assert rejected("range", [90, 98, 100, 102, 110.1]) == [110.1]


def test_range_takes_the_opposite_end_if_that_is_an_outlier_without_far():
    assert rejected("range", [90, 99.9, 100, 100.1, 111]) == [90, 111]


def test_b4_on_grubbs_example():
    found = finding("b4", WIRE)
    assert (found.statistic, found.limit) == (pytest.approx(2.39, abs=5e-3), 2.29)
    assert rejected("b4", WIRE) == [596]


def test_b4_has_a_rounded_limit_and_the_grubbs_ratio_the_exact_one():
    # The statistic is 1.1536, between G2(3) = 1.15 and G(3, 0.025) = 1.1543.
    assert (rejected("b4", [0, 5, 100]), rejected("grubbs-ratio", [0, 5, 100])) == ([100], [])
    # 1.7178, between G(5, 0.025) = 1.7150 and G2(5) = 1.72.
    assert (rejected("b4", [1, 2, 3, 4, 11.1]), rejected("grubbs-ratio", [1, 2, 3, 4, 11.1])) == ([], [11.1])


def test_grubbs_ratio_rejects_below_its_limit():
    found = finding("grubbs-ratio", [1, 2, 3, 4, 15])
    assert (found.statistic, found.limit) == pytest.approx((5 / 130, 0.0808), abs=5e-5)
    assert rejected("grubbs-ratio", [1, 2, 3, 4, 15]) == [15]
    assert finding("grubbs-ratio", [1, 2, 3, 4, 10]).statistic == pytest.approx(5 / 50)
    assert rejected("grubbs-ratio", [1, 2, 3, 4, 10]) == []


def test_grubbs_ratio_repeats_at_either_end():
    assert rejected("grubbs-ratio", [-1000, 1, 2, 3, 4, 15]) == [-1000, 15]
