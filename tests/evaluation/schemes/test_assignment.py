import math
from dataclasses import replace

import pytest

from evaluation import Term, evaluate
from evaluation.outcome import Outcome
from tests.evaluation.builders import evaluate_iron, iron_round, iron_row, problem_of, read_files

VALUES = [9.8, 9.9, 10, 10.1, 10.2]
WIDE = [4, 7, 10, 13, 16]


@pytest.mark.parametrize("status", ["certified", "stated"])
def test_a_binding_reference_value_is_assigned(status):
    row = iron_row(VALUES, reference_value="11", reference_status=status)
    assert row[["assigned", "assigned_from", "consensus"]].tolist() == [11, "reference", pytest.approx(10)]
    assert math.isnan(row["assigned_u"])


@pytest.mark.parametrize("status", ["indicative", "informative"])
def test_other_reference_values_do_not_count(status):
    row = iron_row(VALUES, reference_value="11", reference_status=status)
    assert row[["assigned", "assigned_u", "assigned_from"]].tolist() == [
        row["consensus"],
        row["consensus_u"],
        "consensus",
    ]


def test_reference_u_outranks_the_standard_error():
    reference = {"reference_value": "10", "reference_sd": "0.8", "reference_n": "16"}
    assert iron_row(VALUES, **reference)["assigned_u"] == 0.2
    assert iron_row(VALUES, **reference, reference_u="0.5")["assigned_u"] == 0.5


def test_a_consensus_needs_min_results_valid_results():
    row = iron_row([*VALUES[:4], "<1"])
    assert row[["consensus", "assigned", "sigma_pt"]].isna().all()
    assert (row["used"], row["note"]) == (0, "No assigned value: a consensus needs 5 valid results.")
    assert iron_row(VALUES[:3], {"min_results": 3})["assigned"] == pytest.approx(9.9)


def test_a_wide_consensus_is_shown_but_nothing_is_scored():
    evaluated = evaluate_iron(WIDE)
    row = evaluated.measurands.iloc[0]
    assert row["consensus"] == 10
    assert math.isnan(row["assigned"])
    assert "inconclusive" in row["note"]
    assert evaluated.scores[["z", "z_prime", "ratio"]].isna().all(axis=None)


def test_a_spread_exactly_on_max_spread_is_inconclusive():
    # Nothing is clipped, so s is 1.134 times a standard deviation of 1.
    assert "inconclusive" in iron_row([9, 9, 10, 11, 11], {"max_spread": 0.1134})["note"]
    assert iron_row([9, 9, 10, 11, 11], {"max_spread": 0.1135})["assigned"] == 10


@pytest.mark.parametrize("options", [{"max_spread": 0}, {"assigned_from": "consensus"}])
def test_a_wide_consensus_can_be_assigned_all_the_same(options):
    assert iron_row(WIDE, options)["assigned"] == 10


def test_assigned_from_overrides_the_reference_status():
    assert iron_row(VALUES, {"assigned_from": "consensus"}, reference_value="11")["assigned"] == pytest.approx(10)
    indicative = {"reference_value": "11", "reference_status": "indicative"}
    assert iron_row(VALUES, {"assigned_from": "reference"}, **indicative)["assigned"] == 11


@pytest.mark.parametrize(("source", "note"), [("none", "chose to assign no value"), ("reference", "none is given")])
def test_no_assigned_value_says_why(source, note):
    row = iron_row(VALUES, {"assigned_from": source})
    assert math.isnan(row["assigned"])
    assert note in row["note"]


@pytest.mark.parametrize(("digits", "assigned"), [({}, 2.665), ({"assigned_digits": 3}, 2.67)])
def test_the_median_is_of_the_results_used_and_rounds_half_up(digits, assigned):
    row = iron_row([2.5, 2.6, 2.665, 2.7, 2.9, 900, 950], {"assigned_from": "median"} | digits)
    assert row[["assigned", "assigned_from"]].tolist() == [assigned, "median"]


@pytest.mark.parametrize(("reference", "warned"), [("10.3", False), ("10.31", True), ("9.7", False), ("9.69", True)])
def test_warns_beyond_twice_the_combined_uncertainty(reference, warned):
    row = iron_row([10] * 5, reference_value=reference, reference_u="0.15")
    assert ("differ by more than twice" in row["warning"]) is warned


def test_the_consensus_uncertainty_counts_in_that_warning():
    # consensus_u is 0.1002, so the limit is 0.283.
    assert iron_row(VALUES, reference_value="10.28", reference_u="0.1")["warning"] == ""
    assert "(10.29)" in iron_row(VALUES, reference_value="10.29", reference_u="0.1")["warning"]


@pytest.mark.parametrize(("count", "warned"), [(11, True), (12, False)])
def test_warns_of_a_consensus_from_few_results(count, warned):
    assert ("fewer than 12" in iron_row(range(100, 100 + count))["warning"]) is warned


@pytest.mark.parametrize("options", [{}, {"assigned_from": "median"}])
def test_a_chosen_value_comes_before_any_other_and_marks_no_outlier(options):
    row = iron_row(VALUES, options, reference_value="10", reference_sd="0.1", chosen_value="25", chosen_u="1")
    assert row[["assigned", "assigned_u", "assigned_from", "outliers"]].tolist() == [25, 1, "chosen", 0]
    assert "fewer than" not in row["warning"]


@pytest.mark.parametrize(
    ("columns", "cells", "cause"),
    [
        ("chosen_u", "1", "chosen value is missing"),
        ("chosen_value,chosen_u", "5,-1", "cannot be negative"),
        ("chosen_value,assigned_from", "5,median", "not both"),
    ],
)
def test_a_chosen_value_is_checked(columns, cells, cause):
    assert cause in problem_of(read_files, measurands=f"measurand,unit,{columns}\nFe,mg/kg,{cells}\n").message


@pytest.mark.parametrize("kind", ["reference", "chosen"])
def test_a_stated_uncertainty_is_shown_as_stated_unless_a_budget_widens_it(kind):
    def shown_uncertainty(options):
        round = iron_round(VALUES, options, **{f"{kind}_value": "10", f"{kind}_u": "0.300"})
        evaluated = evaluate(replace(round, budget=(Term("", "Fe", "transport", "4", "A study"),)))
        return Outcome.of(evaluated).subjects["", "Fe"].shown["assigned_u"]

    assert (shown_uncertainty({}), shown_uncertainty({"item_uncertainty": "add"})) == ("0.300", "0.5")
