import pytest

from evaluation.tables.grid import Answers
from tests.evaluation.builders import problem_of, reading_of, uploaded


def values_of(*cells, answers=None):
    rows = "".join(f"Fe;{at};{cell}\n" for at, cell in enumerate(cells, 1))
    return uploaded("measurand;replicate;value\n" + rows, answers=answers)["value"].tolist()


@pytest.mark.parametrize(
    ("typed", "read"),
    {
        "12,50": "12.50",
        "1 234,5": "1234.5",
        "1\u202f234,5": "1234.5",
        "1'234.5": "1234.5",
        "1.234,5": "1234.5",
        "1,234.5": "1234.5",
        "1,234,567": "1234567",
        "0,123": "0.123",
        "1.234": "1.234",
        ".5": "0.5",
        "+007": "7",
        "1.2E-3": "0.0012",
        "1,2×10^-3": "0.0012",
        "1.20 x 10⁻³": "0.00120",
        "−0.5": "-0.5",
        "１２.５": "12.5",
        "1e15": "1000000000000000",
        "<0,002": "<0.002",
        "< 0.23": "<0.23",
        "≤5": "<5",
        ">100": ">100",
        "n.d.": "n.d.",
        "ND": "n.d.",
        "<LOQ": "n.d.",
        "<LOD (0.5)": "<0.5",
        "over range": ">range",
        "0.52 %": "5200",
        "<20 ppb": "<0.020",
    }.items(),
)
def test_numbers_as_typed_keep_their_digits(typed, read):
    assert values_of(typed) == [read]


@pytest.mark.parametrize(
    ("typed", "cause"),
    {
        "NaN": "not a finite number",
        "-inf": "not a finite number",
        "#DIV/0!": "spreadsheet error",
        "12.5¹": "footnote",
        "1e99": "too large",
        "1e-99": "too small",
        "<0": "above zero",
        "1.2.3": "not a number",
        "10-12": "not a number",
        "12 5": "not a number",
        "about 12": "not a number",
        "2021-03-04": "not a number",
        "<1 ± 2": "not a number",
        "5 mg/l": "cannot be converted",
    }.items(),
)
def test_what_is_no_number_is_refused_at_its_cell(typed, cause):
    problem = problem_of(values_of, typed)
    assert problem.cell == "C2"
    assert cause in problem.message


@pytest.mark.parametrize("cells", [["1,234"], ["1,234", "17"], ["1.234", "12,5"], ["1,234", "1.5", "2,5"]])
def test_an_ambiguous_separator_is_a_question(cells):
    problem = problem_of(values_of, *cells)
    assert (problem.row, problem.question.kind) == (2, "decimal_mark")


@pytest.mark.parametrize(
    ("typed", "other", "read"),
    [("1,234", "0,5", "1.234"), ("1,234", "0.5", "1234"), ("1.234", "2.345,6", "1234"), ("1.234", "2.345.678", "1234")],
)
def test_another_cell_may_settle_it(typed, other, read):
    assert values_of(typed, other)[0] == read


@pytest.mark.parametrize(("mark", "read"), [(",", ["1.234", "5678"]), (".", ["1234", "5.678"])])
def test_the_sender_may_settle_it(mark, read):
    assert values_of("1,234", "5.678", answers=Answers(decimal_mark=mark)) == read


def test_not_measured_is_no_result():
    reading = reading_of("measurand,value\nFe,n/a\nNa,\nCd,0\n")
    assert reading.results()[["measurand", "value"]].to_numpy().tolist() == [["Cd", "0"]]
    assert [warning.cell for warning in reading.warnings] == ["B2"]
