import pytest

from evaluation import Decision, Measurand
from tests.evaluation.builders import problem_of, read_files

DECISIONS = "participant,measurand,technique,flag,reason\n"


def test_a_measurand_keeps_its_digits_and_its_own_options():
    text = "Element;Unit;Reference value;Sigma rule;sigma_value\nFe;mg/L;10,50;Percent;2,5\n"
    (measurand,) = read_files(measurands=text, results=None).measurands
    options = {"sigma_rule": "percent", "sigma_value": 2.5}
    assert measurand == Measurand("Fe", "mg/L", reference_value="10.50", reference_status="stated", options=options)


@pytest.mark.parametrize(
    ("header", "row", "column", "cause"),
    [
        ("", "Fe,,", "unit", "missing"),
        ("", "Fe,mg/L,", "unit", "State the density"),
        ("", "Fe,Bq/kg,", "unit", "Choose another sigma_rule"),
        ("sigma_rule", "Fe,%,fixed", "sigma_rule", "needs a sigma_value"),
        ("sigma_min,sigma_max", "Fe,%,2,1", "sigma_rule", "above sigma_max"),
        ("score", "Fe,%,t", "score", "not a value of score"),
        ("reference_status", "Fe,%,certified", "reference_value", "missing"),
        ("reference_status", "Fe,%,sure", "reference_status", "not one of"),
        ("reference_value,reference_sd", "Fe,%,1,-1", "reference_sd", "negative"),
        ("reference_value,reference_n", "Fe,%,1,0", "reference_n", "at least 1"),
    ],
)
def test_a_bad_measurand_is_refused_at_its_cell(header, row, column, cause):
    problem = problem_of(read_files, measurands=f"measurand,unit,{header}\n{row}\n")
    assert (problem.file, problem.row, problem.column) == ("measurands.csv", 2, column)
    assert cause in problem.message


@pytest.mark.parametrize(
    ("table", "text", "cause"),
    [
        ("measurands", "measurand,unit\n", "lists no measurand"),
        ("measurands", "measurand,unit\nFe,%\nFe,ppm\n", "already in row 2"),
        ("techniques", "technique,name\nxrf,a\nXRF,b\n", "already in row 2"),
        ("techniques", "technique,name,group\n1,a,without-outliers\n", "adds itself"),
        ("decisions", DECISIONS + "1,Fe,,excluded,\n", "reason is missing"),
        ("decisions", DECISIONS + "1,Fe,,outlier,Far\n", "excluded, blunder"),
        ("decisions", DECISIONS + "1,Cd,,excluded,Late\n", "no result for Cd"),
        ("decisions", DECISIONS + "1,Fe,,excluded,Late\n1,iron,,blunder,Unit\n", "already has a decision"),
    ],
)
def test_a_bad_table_is_refused(table, text, cause):
    problem = problem_of(read_files, **{table: text})
    assert problem.file == f"{table}.csv"
    assert cause in problem.message


@pytest.mark.parametrize(
    ("table", "text"),
    [("decisions", DECISIONS + "1,Fe,,excluded,Late, and wet\n"), ("techniques", "technique,name\n1.1,EDXRF, tube\n")],
)
def test_a_table_whose_only_row_has_a_stray_comma_is_not_taken_for_empty(table, text):
    problem = problem_of(read_files, **{table: text})
    assert (problem.file, problem.row) == (f"{table}.csv", 2)
    assert "quotation marks" in problem.message


def test_a_decision_finds_its_result_as_tolerantly_as_results_are_read():
    text = "lab,element,method,flag,reason,Remarks\n02,cadmium,2,Excluded,Late,rang them\n"
    assert read_files(decisions=text).decisions == (Decision("2", "Cd", "excluded", "Late", "2.0"),)


@pytest.mark.parametrize(("row", "column"), [("1,Fe,1.10", "technique"), ("01,Fe,", "participant")])
def test_a_decision_never_lands_on_a_code_that_only_looks_like_its_own(row, column):
    results = "participant,measurand,technique,value\n1,Fe,1.1,10\n01,Cd,1.10,3\n"
    assert problem_of(read_files, results=results, decisions=f"{DECISIONS}{row},excluded,Late\n").column == column
