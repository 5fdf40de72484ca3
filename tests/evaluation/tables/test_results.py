from decimal import Decimal

import pytest

from evaluation import Measurand
from evaluation.tables.grid import Answers
from evaluation.tables.results import FIGURES, RESULTS, Expectation, read_results
from evaluation.tables.sources import records_table
from tests.evaluation.builders import EXPECTED, problem_of, reading_of, uploaded


def one_row(header, row, **keywords):
    return uploaded(f"measurand;{header}\n{row}\n", **keywords).iloc[0]


def from_records(*records):
    return read_results(records_table(records, "results", RESULTS), EXPECTED).results()


@pytest.mark.parametrize(
    ("header", "row", "figures"),
    [
        ("value", "Fe;12.3 ± 0.4", ["12.3", "0.4", "", ""]),
        ("value", "Fe;12.3 +/- 0.4 g/kg", ["12300", "400", "", ""]),
        ("value", "Fe;20 ± 5 %", ["20", "1", "", ""]),
        ("value;uncertainty", "Fe;20;5%", ["20", "1", "", ""]),
        ("value;uncertainty (%)", "Fe;20;5", ["20", "1", "", ""]),
        ("value;uncertainty", "Na;2.0;5%", ["2.0", "0.1", "", ""]),
        ("value (%);uncertainty (%)", "Na;2.0;0.1", ["2.0", "0.1", "", ""]),
        ("value;uncertainty;unit", "Fe;0.70412;0.0030;wt%", ["7041.2", "30", "", ""]),
        ("value [ppm];u", "Cd;0.0123;0.001", ["12.3", "1", "", ""]),
        ("value;expanded_uncertainty;k", "Fe;20;1.5;3", ["20", "0.5", "1.5", "3"]),
        ("value;expanded_uncertainty", "Fe;20;1.0", ["20", "0.5", "1.0", "2"]),
        ("value;U (k=2)", "Fe;20;1.0", ["20", "0.5", "1.0", "2"]),
        ("value;uncertainty", "Fe;20;1.0 (k=2)", ["20", "0.5", "1.0", "2"]),
        ("value;uncertainty;k", "Fe;20;1.0;2", ["20", "1.0", "2.0", "2"]),
        ("value;uncertainty", "Fe;n.d.;5%", ["n.d.", "", "", ""]),
    ],
)
def test_figures_come_in_the_measurands_unit_with_a_standard_uncertainty(header, row, figures):
    assert one_row(header, row)[list(FIGURES)].tolist() == figures


@pytest.mark.parametrize(
    ("header", "row", "cell", "cause"),
    [
        ("value;uncertainty", "Fe;20;-1", "C2", "cannot be negative"),
        ("value;uncertainty", "Fe;;1", "B2", "no value"),
        ("value;uncertainty", "Na;2 %;0.1 %", "C2", "absolute or a share"),
        ("value;uncertainty", "Fe;20 ± 2;1", "B2", "two different uncertainties"),
        ("value;unit", "Fe;20;mg/l", "C2", "mass concentration"),
        ("value (ppb);unit", "Fe;20;ppm", "C2", "two different units"),
        ("value;uncertainty;expanded_uncertainty", "Fe;20;2;1", "D2", "do not fit"),
        ("value;expanded_uncertainty;k", "Fe;20;2;95", "D2", "no coverage factor"),
        ("value", "Fee;1", "A2", 'Did you mean "Fe"?'),
        ("value", ";1", "A2", "measurand is missing"),
        ("value", "Fe;1\niron;2", "A3", "also in row 2"),
        ("value;replicate", "Fe;1;1\nFe;2;01", "A3", "given twice"),
        ("value;technique", "Fe;1;1.100", "C2", "1.1 or 1.10"),
        ("value;technique", "Fe;1;01-Feb", "C2", "is a date"),
        ("value;participant", "Fe;1;1002", "C2", "not your participant code"),
    ],
)
def test_a_bad_row_is_refused_at_its_cell(header, row, cell, cause):
    problem = problem_of(one_row, header, row)
    assert problem.cell == cell
    assert cause in problem.message


@pytest.mark.parametrize(("typed", "name"), [("FE", "Fe"), ("iron", "Fe"), ("Iron (Fe)", "Fe"), ("NA", "Na")])
def test_an_element_is_found_by_symbol_or_name(typed, name):
    assert one_row("value", f"{typed};1")["measurand"] == name


@pytest.mark.parametrize(("typed", "code"), [("2", "2.0"), ("naa", "2.0"), ("1.1", "1.1"), ("1,10", "1.10")])
def test_a_code_is_found_if_only_one_fits(typed, code):
    row = one_row("value;technique;participant", f"Fe;1;{typed};1001")
    assert (row["technique"], row["participant"]) == (code, "01001")


def test_co_in_capitals_is_a_question_where_the_round_has_both():
    expected = Expectation((Measurand("Co", "mg/kg"), Measurand("CO", "mg/kg")), participant="1")
    assert problem_of(one_row, "value", "CO;1", expected=expected).question.choices == ("Co", "CO")
    assert one_row("value", "CO;1", expected=expected, answers=Answers(measurands={"CO": "Co"}))["measurand"] == "Co"
    assert uploaded("measurand,value\nCO,1\nCo,2\n", expected)["measurand"].tolist() == ["CO", "Co"]


def test_an_unknown_header_can_be_mapped():
    assert one_row("Gehalt", "Fe;1,5", answers=Answers(columns={"Gehalt": "value"}))["value"] == "1.5"


def test_with_several_samples_each_row_names_its_own():
    expected = Expectation((Measurand("Fe", "%", "A"), Measurand("Cd", "%", "B")), participant="1")
    assert one_row("sample;value", "Cd;b;1", expected=expected)["sample"] == "B"
    assert "sample is missing" in problem_of(one_row, "value", "Fe;1", expected=expected).message
    assert "not measured in sample B" in problem_of(one_row, "sample;value", "Fe;B;1", expected=expected).message


def test_participant_codes_that_look_alike_stay_apart_with_a_warning():
    text = "participant,measurand,value\n012,Fe,1\n12,Na,1\n12,Cd,1\nL1,Fe,1\nl1,Fe,1\n"
    reading = reading_of(text, Expectation(EXPECTED.measurands))
    assert reading.results()["participant"].nunique() == 4
    assert [warning.row for warning in reading.warnings] == [3, 6]


def test_a_programs_numbers_are_never_ambiguous():
    results = from_records(
        {"measurand": "Fe", "value": 1.234, "uncertainty": None},
        {"measurand": "Na", "value": "0,5", "technique": 2},
        {"measurand": "Cd", "value": Decimal("1.50")},
    )
    assert results[["value", "technique"]].to_numpy().tolist() == [["1.234", ""], ["0.5", "2.0"], ["1.50", ""]]


def test_records_take_the_same_text_as_files_do():
    remark = "نمونه\u200cها 👩\u200d🔬"
    row = from_records({"measurand": "\u200bFe", "value": "1\u200e", "remark": remark}).iloc[0]
    assert row[["measurand", "value", "remark"]].tolist() == ["Fe", "1", remark]


@pytest.mark.parametrize(
    ("record", "cause"),
    [
        ("Fe", "must be an object"),
        ({"measurand": "Fe", "valu": 1}, 'Did you mean "value"'),
        ({"measurand": "Fe", "value": True}, "one number or plain text"),
        ({"measurand": "Fe", "value": [1]}, "one number or plain text"),
        ({"measurand": "Fe", "value": 1, "remark": "a\0b"}, "one number or plain text"),
        ({"measurand": "Fe", "value": 1, "remark": "\ud800"}, "one number or plain text"),
        ({"measurand": "Fe", "value": float("nan")}, "not a finite number"),
    ],
)
def test_a_bad_record_is_refused_at_its_row(record, cause):
    problem = problem_of(from_records, {"measurand": "Na", "value": 1}, record)
    assert problem.row == 2
    assert cause in problem.message
