import math

import pytest

from evaluation import algorithm_a, horwitz
from tests.evaluation.builders import FIXED, TEN, evaluate_iron, iron_row

VALUES = [9.8, 9.9, 10, 10.1, 10.2]


@pytest.mark.parametrize(
    ("fraction", "sigma"),
    [(1e-8, 2.2e-9), (1.2e-7, 0.02 * 1.2e-7**0.8495), (0.138, 0.02 * 0.138**0.8495), (0.25, 0.005)],
)
def test_horwitz_has_three_ranges(fraction, sigma):
    assert horwitz(fraction) == pytest.approx(sigma, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("value", "unit", "fraction"),
    [("120", "µg/kg", 1.2e-7), ("0.12", "ppm", 1.2e-7), ("13.8", "%", 0.138), ("138", "g/kg", 0.138)],
)
def test_the_ends_of_the_middle_range_belong_to_it_in_any_unit(value, unit, fraction):
    sigma = iron_row([], unit=unit, reference_value=value)["sigma_pt"]
    assert sigma / float(value) == pytest.approx(0.02 * fraction**-0.1505)


def test_a_concentration_becomes_a_mass_fraction_by_the_density():
    sigma = iron_row([], {"density": 1.25}, unit="mg/L", **TEN)["sigma_pt"]
    assert sigma == pytest.approx(1.25e6 * 0.02 * 8e-6**0.8495)


@pytest.mark.parametrize(
    ("options", "sigma"),
    [
        (FIXED, 0.2),
        ({"sigma_rule": "percent", "sigma_value": 5}, 0.5),
        ({"sigma_rule": "consensus"}, algorithm_a(VALUES).scale),
        (FIXED | {"sigma_min": 0.3}, 0.3),
        ({"sigma_max": 0.1}, 0.1),
        (FIXED | {"sigma_min": 0.1, "sigma_max": 0.3}, 0.2),
    ],
)
def test_rules_and_bounds(options, sigma):
    assert iron_row(VALUES, options, **TEN)["sigma_pt"] == sigma


def test_a_bound_that_applies_is_noted():
    assert iron_row(VALUES, FIXED | {"sigma_min": 0.3}, **TEN)["note"] == "σ was raised to its lower bound."


@pytest.mark.parametrize(
    ("values", "options", "reference", "note"),
    [
        ([10] * 9 + [11], {"sigma_rule": "consensus"}, {}, "collapses to zero"),
        ([10, 11], {"sigma_rule": "consensus"}, TEN, "needs 5 valid results"),
        ([1], {}, {"reference_value": "0"}, "above zero"),
        ([1], {}, {"reference_value": "-2"}, "above zero"),
        ([1], {}, TEN | {"unit": "Bq/kg"}, "needs a mass fraction"),
    ],
)
def test_with_no_sound_sigma_nothing_is_scored(values, options, reference, note):
    evaluated = evaluate_iron(values, options, **reference)
    assert math.isnan(evaluated.measurands.loc[0, "sigma_pt"])
    assert note in evaluated.measurands.loc[0, "note"]
    assert set(evaluated.scores["signal"]) == {""}
