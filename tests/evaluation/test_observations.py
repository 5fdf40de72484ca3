import math

import pytest

from tests.evaluation.builders import FIXED, TEN, evaluate_iron, iron_scores, problem_of


def replicates(*values, participant="A", uncertainties=None):
    pairs = zip(values, uncertainties or [""] * len(values), strict=True)
    return [
        {"participant": participant, "replicate": at, "value": value, "uncertainty": uncertainty}
        for at, (value, uncertainty) in enumerate(pairs, 1)
    ]


def test_a_result_is_the_mean_of_its_replicates_and_counts_once():
    evaluated = evaluate_iron(replicates("10.1", "10.2", "10.4") + replicates("9.90", participant="B"), FIXED, **TEN)
    assert evaluated.measurands.loc[0, "results"] == 2
    assert evaluated.scores["value"].tolist() == pytest.approx([30.7 / 3, 9.9])
    assert evaluated.scores[["reported", "replicates"]].to_numpy().tolist() == [["10.23", 3], ["9.90", 1]]


def test_means_that_are_equal_in_decimal_are_equal():
    scores = iron_scores(replicates("0.1", "0.2") + replicates("0.15", "0.15", participant="B"))
    assert scores["value"].tolist() == [0.15, 0.15]


def test_replicates_that_cancel_give_zero():
    assert iron_scores(replicates("0.1", "0.2", "-0.3")).loc[0, ["value", "reported"]].tolist() == [0, "0"]


@pytest.mark.parametrize(
    ("typed", "uncertainty", "shown"),
    [
        (["0.40", "", ""], 0.4, "0.40"),
        (["", "", "0.40"], 0.4, "0.40"),
        (["0.10"] * 3, 0.1, "0.10"),
        (["0.1", "0.2", "0.4"], 0.7 / 3, "0.233"),
    ],
)
def test_the_uncertainty_may_stand_on_any_replicate(typed, uncertainty, shown):
    result = iron_scores(replicates(9, 10, 11, uncertainties=typed)).iloc[0]
    assert (result["uncertainty"], result["reported_uncertainty"]) == (pytest.approx(uncertainty), shown)


@pytest.mark.parametrize(
    ("values", "reported"),
    [(["<0.4", "0.6"], "<0.5"), ([">4", ">4"], ">4"), (["n.d.", "0.6"], "0.6; n.d."), (["<1", ">9"], "<1; >9")],
)
def test_one_censored_replicate_censors_the_result(values, reported):
    result = iron_scores(replicates(*values), FIXED, **TEN).iloc[0]
    assert result[["flag", "reported"]].tolist() == ["censored", reported]
    assert math.isnan(result["value"])


def test_a_result_for_another_measurand_is_an_input_error():
    assert "Cu" in problem_of(evaluate_iron, [{"measurand": "Cu", "value": 1}]).message
