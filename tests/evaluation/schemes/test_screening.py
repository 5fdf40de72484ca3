import math

import pytest

from evaluation import Decision, algorithm_a
from tests.evaluation.builders import FIXED, TEN, evaluate_iron, iron_scores

NEAR_TEN = [9.8, 9.9, 10, 10.1, 10.2]


def flags(*arguments, **keywords):
    return iron_scores(*arguments, **keywords)["flag"].tolist()


def test_blunders_are_scored_but_outside_the_statistics():
    evaluated = evaluate_iron([*NEAR_TEN, 101, 0.9], FIXED, **TEN)
    row = evaluated.measurands.iloc[0]
    assert (row["results"], row["used"], row["blunders"]) == (7, 5, 2)
    assert row["consensus_u"] == pytest.approx(1.25 * algorithm_a(NEAR_TEN).scale / math.sqrt(5))
    assert evaluated.scores["flag"].tolist()[5:] == ["blunder", "blunder"]
    assert evaluated.scores["z"].tolist()[5:] == pytest.approx([455, -45.5])


def test_exactly_the_factor_from_the_median_is_no_blunder():
    assert "blunder" not in flags([0.07, 0.6, 0.7, 0.8, 7.0])
    assert flags([0.0699, 0.6, 0.7, 0.8, 7.01]) == ["blunder", "", "", "", "blunder"]


def test_zero_and_negative_results_are_blunders_beside_a_positive_median():
    assert flags([*NEAR_TEN, 0, -10])[5:] == ["blunder", "blunder"]


@pytest.mark.parametrize(
    "values", [[10, 10.1, 10.2, 5000], [10, 10.1, 10.2, 5000, "<1"], [-2, -1, 0, 1, 5000], [-5000, -3, -2, -1, 4]]
)
def test_the_blunder_rule_needs_five_results_and_a_positive_median(values):
    assert "blunder" not in flags(values)


@pytest.mark.parametrize(("factor", "blunders"), [(0, 0), (10, 1), (2, 2)])
def test_blunder_factor(factor, blunders):
    assert flags([*NEAR_TEN, 30, 500], {"blunder_factor": factor}).count("blunder") == blunders


def test_excluded_results_do_not_move_the_median_for_blunders():
    decisions = [Decision(str(code), "Fe", "excluded", "Wrong unit") for code in range(6, 12)]
    assert flags(NEAR_TEN + [9000] * 6, decisions=decisions) == [""] * 5 + ["excluded"] * 6


@pytest.mark.parametrize("flag", ["excluded", "blunder"])
def test_a_decided_result_is_scored_but_outside_the_statistics(flag):
    evaluated = evaluate_iron([*NEAR_TEN, 11], FIXED, decisions=[Decision("6", "Fe", flag, "Late")], **TEN)
    assert evaluated.measurands.loc[0, ["used", "consensus"]].tolist() == [5, pytest.approx(10)]
    assert evaluated.scores.loc[5, ["flag", "z", "signal"]].tolist() == [flag, 5, "action"]


def test_a_decision_on_one_technique_outranks_one_on_all():
    rows = [{"participant": 1, "technique": code, "value": 10} for code in "ABC"] + [10]
    decisions = [Decision("1", "Fe", "blunder", "Unit", technique="B"), Decision("1", "Fe", "excluded", "Late")]
    assert flags(rows, decisions=decisions) == ["excluded", "blunder", "excluded", ""]


@pytest.mark.parametrize(
    ("value", "signal"),
    [
        ("<9.39", "action"),
        ("<9.4", ""),
        ("<50", ""),
        (">10.61", "action"),
        (">10.6", ""),
        (">1", ""),
        ("n.d.", ""),
        (">range", ""),
    ],
)
def test_a_censored_result_is_unscored_but_may_rule_out_the_assigned_value(value, signal):
    evaluated = evaluate_iron([*NEAR_TEN, value], FIXED, **TEN)
    result = evaluated.scores.iloc[5]
    assert result[["flag", "signal", "reported"]].tolist() == ["censored", signal, value]
    assert result[["value", "z", "ratio", "pa"]].isna().all()
    assert evaluated.measurands.loc[0, ["results", "used", "consensus"]].tolist() == [6, 5, pytest.approx(10)]
