import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.evaluation.builders import FIXED, SEEDED, TEN, evaluate_iron, iron_scores


def test_every_formula():
    result = iron_scores([{"value": 10.5, "uncertainty": 0.12}], FIXED, reference_u="0.05", **TEN).iloc[0]
    expected = {"z": 2.5, "zeta": 0.5 / 0.13, "en": 0.5 / 0.26, "ratio": 1.05, "d_percent": 5, "pa": 250 / 3}
    assert result[list(expected)].to_dict() == pytest.approx(expected)
    assert math.isnan(result["z_prime"])


def test_en_takes_the_stated_expanded_uncertainty():
    row = {"value": 10.5, "uncertainty": 0.1, "expanded_uncertainty": 0.3}
    assert iron_scores([row], FIXED, reference_u="0.2", **TEN).loc[0, "en"] == 1


@pytest.mark.parametrize(
    ("option", "assigned_u", "basis"),
    [
        ("auto", "", "z"),
        ("auto", "0.06", "z"),
        ("auto", "0.0601", "z_prime"),
        ("z", "0.15", "z"),
        ("z-prime", "0.01", "z_prime"),
        ("z-prime", "", "z"),
    ],
)
def test_only_one_of_z_and_z_prime_is_given(option, assigned_u, basis):
    evaluated = evaluate_iron([10.5], FIXED | {"score": option}, reference_u=assigned_u, **TEN)
    assert evaluated.scores.loc[0, ["z", "z_prime"]].dropna().index.tolist() == [basis]
    assert evaluated.measurands.loc[0, "score"] == basis


def test_z_prime_decides_the_signal_where_it_is_given():
    scores = iron_scores([10.5, 10.6, 10.75], FIXED, reference_u="0.15", **TEN)
    assert scores["z_prime"].tolist() == pytest.approx([2, 2.4, 3])
    assert scores["signal"].tolist() == ["acceptable", "warning", "action"]


def test_signals_on_and_beside_the_limits():
    scores = iron_scores([10.4, 9.6, "10.4000000001", "10.5999999999", 10.6, 9.4], FIXED, **TEN)
    assert scores["signal"].tolist() == ["acceptable", "acceptable", "warning", "warning", "action", "action"]


@SEEDED
@given(st.integers(1, 10**7), st.integers(1, 999), st.integers(-12, 6))
def test_a_score_on_a_limit_in_decimal_is_exactly_on_it(assigned, sigma, power):
    assigned, sigma = Decimal(assigned).scaleb(power), Decimal(sigma).scaleb(power)
    values = [assigned + z * sigma for z in (-3, -2, 2, 3)]
    scores = iron_scores(values, {"sigma_rule": "fixed", "sigma_value": str(sigma)}, reference_value=str(assigned))
    assert scores["z"].tolist() == [-3, -2, 2, 3]


@pytest.mark.parametrize(("uncertainty", "assigned_u"), [("", "0.05"), ("0.1", ""), ("0", "0")])
def test_zeta_and_en_are_empty_without_their_inputs(uncertainty, assigned_u):
    result = iron_scores([{"value": 10.5, "uncertainty": uncertainty}], FIXED, reference_u=assigned_u, **TEN).iloc[0]
    assert result[["zeta", "en"]].isna().all()
    assert result["z"] == 2.5


def test_an_assigned_value_of_zero_gives_no_ratio():
    result = iron_scores([-0.1], FIXED, reference_value="0").iloc[0]
    assert result["z"] == -0.5
    assert result[["ratio", "d_percent"]].isna().all()
