import csv
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from evaluation import Decision, Measurand, evaluate
from evaluation.columns import COLUMNS
from tests.evaluation.builders import (
    EXAMPLE,
    FIXED,
    SEEDED,
    TEN,
    evaluate_iron,
    iron_round,
    iron_row,
    iron_scores,
    problem_of,
    results_frame,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

VALUES = st.lists(st.integers(800, 1300) | st.integers(-5, 50_000), min_size=1, max_size=14)


def test_importing_the_engine_loads_no_django():
    code = "import sys, evaluation; print([name for name in ('django', 'ptportal') if name in sys.modules])"
    done = subprocess.run([sys.executable, "-c", code], cwd=EXAMPLE.parents[2], capture_output=True, check=True)
    assert done.stdout.strip() == b"[]"


@pytest.mark.parametrize("reference", [{}, TEN])
def test_no_results(reference, tmp_path):
    evaluated = evaluate_iron([], **reference)
    assert "No results were reported" in evaluated.measurands.loc[0, "note"]
    evaluated.write(tmp_path)
    for name in ("scores", "participants", "groups"):
        assert (tmp_path / f"{name}.csv").read_text() == ",".join(COLUMNS[name]) + "\n"


def test_one_result_is_scored_against_a_reference_only():
    assert iron_scores([10.2], FIXED, **TEN).loc[0, "signal"] == "acceptable"
    assert iron_scores([10.2], FIXED).loc[0, "signal"] == ""


def test_equal_results_are_scored_against_horwitz_with_a_note():
    evaluated = evaluate_iron([10.1] * 6)
    assert "collapses to zero" in evaluated.measurands.loc[0, "note"]
    assert evaluated.scores["z"].tolist() == [0] * 6


def test_results_that_are_all_zero_or_all_censored_are_not_scored():
    assert set(iron_scores([0] * 6)["signal"]) == set(iron_scores(["<1", "n.d."] * 3)["signal"]) == {""}


def test_negative_results_have_a_consensus():
    scores = iron_scores([-10.2, -10.1, -10, -9.9, -9.8], FIXED | {"score": "z"})
    assert scores["z"].tolist() == pytest.approx([-1, -0.5, 0, 0.5, 1])


def test_one_result_of_1e15_leaves_the_others_as_they_were():
    values = [9.8, 9.9, 10, 10.1, 10.3]
    scores = iron_scores([*values, "1e15"])
    assert_frame_equal(scores[:5], iron_scores(values))
    assert scores.loc[5, ["flag", "signal"]].tolist() == ["blunder", "action"]


def test_the_stop_rule_reaches_the_consensus():
    values = [150.4, 28.8, 46.6, 40.2, 46.5]
    assert iron_row(values)["consensus_sd"] == pytest.approx(26.557, abs=5e-4)
    assert iron_row(values, {"stop_rule": "three-figures"})["consensus_sd"] < 26.5


def test_samples_are_evaluated_apart_and_summed_for_the_participant():
    measurands = (
        Measurand("Fe", "mg/kg", "A", reference_value="10"),
        Measurand("Fe", "mg/kg", "B", reference_value="20", options={"sigma_value": 4}),
    )
    results = results_frame([{"participant": 1, "sample": sample, "value": 12} for sample in "BA"])
    decisions = (Decision("1", "Fe", "excluded", "Swapped", sample="B"),)
    steps = []
    round = replace(iron_round([], FIXED), measurands=measurands, results=results, decisions=decisions)
    evaluated = evaluate(round, lambda *step: steps.append(step))
    assert evaluated.scores[["sample", "z", "flag"]].to_numpy().tolist() == [["A", 10, ""], ["B", -2, "excluded"]]
    assert evaluated.participants.loc[0, ["scored", "z_below_3"]].tolist() == [2, 1]
    assert steps == [(1, 2), (2, 2)]


def test_a_bad_scheme_or_option_is_an_input_error():
    assert "not a scheme" in problem_of(evaluate, replace(iron_round([]), scheme="own")).message
    assert "not an option" in problem_of(evaluate_iron, [], {"speed": 1}).message


def test_tables_are_written_at_full_precision_and_text_stays_text(tmp_path):
    evaluated = evaluate_iron([{"participant": "=1+1", "value": "9.10"}], **TEN)
    evaluated.write(tmp_path / "new" / "out")
    (row,) = csv.DictReader((tmp_path / "new/out/scores.csv").read_text("utf-8").splitlines())
    assert float(row["z"]) == evaluated.scores.loc[0, "z"]
    assert (row["participant"], row["reported"], row["zeta"]) == ("'=1+1", "9.10", "")


@SEEDED
@given(st.data(), VALUES)
def test_row_order_changes_nothing(data, values):
    rows = [
        {"participant": at % 7, "replicate": at, "value": f"<{x}" if x % 9 == 1 else x / 100, "uncertainty": x % 7 / 10}
        for at, x in enumerate(values)
    ]
    shuffled = evaluate_iron(data.draw(st.permutations(rows)))
    for name, table in evaluate_iron(rows).tables.items():
        assert_frame_equal(table, shuffled.tables[name], rtol=1e-13, atol=0)


@SEEDED
@given(VALUES, st.sampled_from([("%", -4), ("µg/kg", 3), ("g/kg", -3)]))
def test_the_unit_changes_no_score(values, other):
    def scores(unit, power):
        rows = [{"value": Decimal(x).scaleb(power), "uncertainty": Decimal(20).scaleb(power)} for x in values]
        return iron_scores(rows, unit=unit)[["flag", "signal", "z", "z_prime", "zeta", "en", "ratio"]]

    assert_frame_equal(scores("mg/kg", 0), scores(*other), rtol=1e-9, atol=1e-9)


@SEEDED
@given(st.lists(st.sampled_from(["0", "-1", "1", "1.1", "1e15", "1e60", "-1e60", "1e-60", "<1", "n.d."]), max_size=9))
def test_extreme_results_give_finite_figures_or_a_note(values):
    evaluated = evaluate_iron(values, {"min_results": 1, "max_spread": 0, "sigma_rule": "consensus"})
    assert not any(np.isinf(table.select_dtypes(float)).any(axis=None) for table in evaluated.tables.values())
    row = evaluated.measurands.iloc[0]
    assert row["sigma_pt"] > 0 or row["note"]
