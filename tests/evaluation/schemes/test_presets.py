"""Each scheme and estimator through the whole engine."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation import changed_signals, evaluate, quality_limits, read_round
from evaluation.schemes.options import CHOICES
from evaluation.schemes.presets import SCHEMES
from tests.evaluation.builders import EXAMPLE, FIXED, SEEDED, TEN, evaluate_iron, iron_row, iron_scores

FITNESS = {"scheme": "fitness-for-purpose"}
HARD_CASES = {
    "none": [],
    "one": [5],
    "two": [5, 6],
    "all equal": [0.1] * 14,
    "most equal": [0.1] * 12 + [0.2, 0.4],
    "zeros": [0] * 14,
    "negative": [-value for value in range(20, 34)],
    "around zero": list(range(-7, 8)),
    "near zero": [value + 0.01 for value in range(-7, 8)],
    "wild": [*range(20, 34), 1e15],
    "extremes": [1e-60, 1e60, -1e60, *range(20, 34)],
    "censored": ["<1", "n.d.", ">5", ">range"] * 4,
}


@pytest.mark.parametrize("values", HARD_CASES.values(), ids=HARD_CASES)
@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_hard_case_gives_sound_scores_or_a_note(scheme, values):
    for consensus in CHOICES["consensus"]:
        for rule, censored in (
            ("horwitz", "leave-out"),
            ("consensus", "half-limit"),
            ("variance-function", "as-value"),
        ):
            options = {"consensus": consensus, "sigma_rule": rule, "censored": censored, "assigned_from": "consensus"}
            evaluated = evaluate_iron(values, options | {"min_results": 1}, scheme=scheme)
            row, scores = evaluated.measurands.iloc[0], evaluated.scores
            assert not any(np.isinf(table.select_dtypes(float)).any().any() for table in evaluated.tables.values())
            assert row.sigma_pt > 0 or (row.note and scores.z.isna().all())
            assert row.note or (scores.signal[scores.value.notna()] != "").all()


@pytest.mark.parametrize("consensus", CHOICES["consensus"])
@SEEDED
@given(values=st.lists(st.integers(500, 1500), min_size=12, max_size=25), shuffler=st.randoms(use_true_random=False))
def test_scores_depend_neither_on_row_order_nor_on_the_unit(consensus, values, shuffler):
    def scores(unit, exponent):
        rows = [{"participant": at // 2, "replicate": at, "value": f"{x}e{exponent}"} for at, x in enumerate(values)]
        shuffler.shuffle(rows)
        return iron_scores(rows, {"consensus": consensus, "min_results": 2}, unit, scheme="iso20612")

    first, second = scores("mg/kg", -1), scores("%", -5)
    assert np.allclose(first.z_u, second.z_u, atol=1e-9, equal_nan=True)
    assert (first.signal.tolist(), first.flag.tolist()) == (second.signal.tolist(), second.flag.tolist())


@pytest.mark.parametrize(
    ("consensus", "location", "scale", "factor"),
    [("median-made", 3, 1.483, 1.25), ("median-niqr", 3, 2 * 0.7413, 1.25), ("mean", 4, math.sqrt(12.5), 1)],
)
def test_each_consensus_has_its_own_uncertainty(consensus, location, scale, factor):
    row = iron_row([1, 2, 3, 4, 10], {"consensus": consensus})
    assert [row.consensus, row.consensus_sd, row.consensus_u] == pytest.approx(
        [location, scale, factor * scale / 5**0.5]
    )


@pytest.mark.parametrize(
    ("policy", "values"),
    [("leave-out", [None] * 4), ("half-limit", [4, None, None, 7]), ("as-value", [8, 20, None, 9])],
)
def test_each_policy_for_censored_results(policy, values):
    replicates = [{"participant": 4, "replicate": at, "value": value} for at, value in enumerate(["<8", "10"])]
    scores = iron_scores(["<8", ">20", "n.d.", *replicates], FIXED | {"censored": policy}, **TEN)
    assert [None if math.isnan(value) else value for value in scores.value] == values
    assert scores.flag.tolist() == ["censored" if value is None else "" for value in values]


def test_sigma_from_precision_counts_the_replicates():
    options = {"sigma_rule": "precision", "sigma_reproducibility": 5, "sigma_repeatability": 4}
    duplicates = [{"participant": at // 2, "replicate": at, "value": 10} for at in range(6)]
    assert iron_row([10], options, **TEN).sigma_pt == 5
    assert iron_row(duplicates, options, **TEN).sigma_pt == pytest.approx(math.sqrt(17))
    assert iron_row([10], options | {"sigma_replicates": 4}, **TEN).sigma_pt == pytest.approx(math.sqrt(13))
    assert "includes it" in iron_row([10], options | {"sigma_repeatability": 6}, **TEN).note


def test_fitness_for_purpose_gives_three_levels_and_their_sums():
    evaluated = evaluate_iron([{"value": 10.6, "uncertainty": 0.15}, 9.8], FIXED, **FITNESS, **TEN)
    first, second = evaluated.scores.to_dict("records")
    assert [first[f"z_k{k}"] for k in (0.5, 1.0, 1.5)] == pytest.approx([6, 3, 2])
    assert (first["u_k1.0"], first["u_class"], first["signal"]) == (pytest.approx(2.4), "unclear", "action")
    assert (math.isnan(second["u_k1.0"]), second["u_class"]) == (True, "")
    summary = evaluated.participants.iloc[0]
    assert [summary["rsz_k0.5"], summary["ssz_k0.5"], summary.ssz_critical] == pytest.approx([6, 36, 5.0239], abs=1e-4)


def test_fitness_for_purpose_assigns_indicative_values_and_no_consensus():
    indicative = {"reference_value": "10", "reference_status": "indicative"}
    assert iron_row([9, 10, 12], **FITNESS, **indicative).assigned == 10
    assert "no reference value" in iron_row([9, 10, 12], **FITNESS).note
    assert iron_row([9, 10.15, 12], {"assigned_from": "median", "assigned_digits": 3}, **FITNESS).assigned == 10.2


def test_one_or_two_survivors_keep_a_wide_uncertainty():
    assert iron_row([{"value": 9, "uncertainty": 0.7}], **FITNESS).consensus_u == 0.7
    assert iron_row([9, 11], **FITNESS).consensus_u == pytest.approx(math.sqrt(2))


def test_the_screen_records_which_test_rejected_what():
    rows = [10.0, 10.2, 9.9, 10.1, 9.8, 10.3, {"value": 25, "technique": "XRF"}]
    evaluated = evaluate_iron(rows, **FITNESS)
    tests = evaluated.tests.set_index("test")
    assert tests.loc["b4", ["flagged", "verdict"]].tolist() == ["7/XRF", "flagged"]
    assert tests.loc["normality", ["run", "verdict"]].tolist() == [2, "normal"]
    assert (evaluated.scores.flag.iloc[-1], evaluated.measurands.used[0]) == ("outlier", 6)


@pytest.mark.parametrize(("spread", "limits"), [(0.05, (1.9525, 2.0525)), (0.5, (1.5305, 2.6305)), (1e-12, (2, 2))])
def test_the_limits_of_z_u(spread, limits):
    assert quality_limits(spread) == pytest.approx(limits, abs=5e-5)


def test_z_u_has_no_warning_and_follows_the_quality_limit():
    options = {"sigma_rule": "fixed", "sigma_value": 5, "score": "z-u"}
    assert iron_scores([2.3, 2.4, 23.1, 23.2], options, **TEN).signal.tolist() == [
        "action",
        *["acceptable"] * 2,
        "action",
    ]
    assert iron_scores([23.2], options | {"quality_limit": 3}, **TEN).signal[0] == "acceptable"


def test_z_u_is_z_with_a_note_where_the_assigned_value_is_not_positive():
    evaluated = evaluate_iron([-9.6, -9.5], FIXED | {"score": "z-u"}, reference_value="-10")
    assert evaluated.scores.signal.tolist() == ["acceptable", "action"]
    assert "equals z" in evaluated.measurands.note[0]


def test_the_cadmium_round_has_its_repeatability():
    row = evaluate(read_round(EXAMPLE.with_name("iso20612-cadmium"))).measurands.iloc[0]
    assert row.repeatability_sd == pytest.approx(2.4951, abs=5e-5)


def test_two_populations_bring_a_warning():
    scatter = np.linspace(-0.3, 0.3, 15)
    assert "multimodal" in iron_row([*(10 + scatter), *(13 + scatter)]).warning
    assert not iron_row(10 + scatter).warning


def test_one_measurand_s_trouble_becomes_its_note(monkeypatch):
    monkeypatch.setattr("evaluation.schemes.consensus.algorithm_a", lambda *_: 1 / 0)
    assert "cannot be computed" in iron_row(range(10, 20)).note


def test_changed_signals_lists_changes_and_results_that_came_or_went():
    before, after = iron_scores([10, 10.5], FIXED, **TEN), iron_scores([10.1, 10.3, 11], FIXED, **TEN)
    changes = changed_signals(before, after)[["participant", "signal_before", "signal_after"]]
    assert changes.to_numpy().tolist() == [["2", "warning", "acceptable"], ["3", "", "action"]]
