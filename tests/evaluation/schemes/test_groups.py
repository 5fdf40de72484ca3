import pytest

from evaluation import Technique, algorithm_a
from tests.evaluation.builders import TEN, evaluate_iron, iron_row, iron_scores

NEAR_TEN = [9.8, 9.9, 9.95, 10, 10.05, 10.1, 10.2]


def test_outliers_from_a_reference_go_by_its_standard_deviation():
    values = [9.54, 9.55, 10, 10.45, 10.46]
    evaluated = evaluate_iron(values, reference_sd="0.1", **TEN)
    assert evaluated.scores["flag"].tolist() == ["outlier", "", "", "", "outlier"]
    row = evaluated.measurands.iloc[0]
    assert row[["outliers", "used", "consensus_sd"]].tolist() == [2, 5, algorithm_a(values).scale]


def test_outliers_from_a_consensus_go_by_its_own():
    assert iron_scores([*NEAR_TEN, 10.5, 14])["flag"].tolist() == [""] * 8 + ["outlier"]


def test_outliers_need_five_valid_results():
    assert iron_row([10, 10, 10, 14, "<1"], reference_sd="0.1", **TEN)["outliers"] == 0


def test_a_reference_with_no_standard_deviation_marks_no_outliers():
    assert iron_row([*NEAR_TEN, 14], reference_u="0.1", **TEN)["outliers"] == 0


@pytest.mark.parametrize(("options", "outliers"), [({}, 1), ({"assigned_from": "none"}, 0)])
def test_without_outliers_trims_even_where_nothing_is_flagged(options, outliers):
    evaluated = evaluate_iron([*NEAR_TEN, 14], options)
    assert evaluated.measurands.loc[0, "outliers"] == outliers
    group = evaluated.groups.set_index("group").loc["without-outliers"]
    assert group[["used", "consensus_sd"]].tolist() == [7, algorithm_a(NEAR_TEN).scale]


def test_a_technique_group_has_its_outliers_but_no_blunders_and_needs_min_results():
    techniques = (Technique("1", "a", group="XRF"), Technique("2", "b", group="XRF"), Technique("3", "c", group="NAA"))
    by_code = {"1": [9.8, 9.9, 10], "2": [10.1, 14, 900], "3": [9.9, 10, 10.1, 10.2], "": [10] * 5}
    rows = [{"technique": code, "value": value} for code, values in by_code.items() for value in values]
    groups = evaluate_iron(rows, techniques=techniques, reference_sd="0.1", **TEN).groups.set_index("group")
    assert groups["used"].to_dict() == {"without-outliers": 13, "XRF": 5}
    expected = algorithm_a([9.8, 9.9, 10, 10.1, 14])
    figures = groups.loc["XRF", ["consensus", "consensus_sd", "consensus_u"]].tolist()
    assert figures == [expected.location, expected.scale, expected.uncertainty]
