import pytest

from evaluation.rounding import display, display_score, exceeds, round_significant


@pytest.mark.parametrize(
    ("value", "uncertainty", "shown"),
    [
        (12.345, 0.2, "12.3"),
        (12.345, 0.199, "12.35"),
        (-12.345, 0.1, "-12.35"),
        (2.675, 0.05, "2.68"),
        (1284.9, 68, "1280"),
        (0.9, 0.9, "0.9"),
        (0.14, 0.14, "0.14"),
        (5, 0.03, "5.00"),
        (-0.004, 0.5, "0.0"),
        (1.234e15, 3e13, "1230000000000000"),
        (1.23456, None, "1.235"),
        (1200, 0, "1200"),
    ],
)
def test_display_rounds_half_up_at_half_the_uncertainty(value, uncertainty, shown):
    assert display(value, uncertainty) == shown


@pytest.mark.parametrize(
    ("score", "shown"), [(-1.15, "-1.2"), (-0.04, "0.0"), (2, "2.0"), (2.004, "2.004"), (-2.96, "-2.96"), (3, "3.0")]
)
def test_a_score_never_shows_as_on_a_limit_that_it_misses(score, shown):
    assert display_score(score) == shown


def test_significant_digits_round_half_up():
    assert [float(round_significant(x, 2)) for x in (0.125, 1.45, 995, -0.285)] == [0.13, 1.5, 1000, -0.29]


def test_binary_noise_decides_no_comparison():
    assert not exceeds(0.1 + 0.2, 0.3)
    assert not exceeds(1000.1 - 1000, 0.1, magnitude=1000)
    assert exceeds(0.3000000000001, 0.3)
