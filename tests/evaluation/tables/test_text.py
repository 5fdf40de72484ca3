import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from evaluation import InputError
from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.text import decode
from tests.evaluation.builders import SEEDED, problem_of, problems_of, reading_of, uploaded

CLEAN = "measurand,value,unit,remark\nFe,12.50,µg/g,Größe ±2°\nNa,0.136,%,\n"

SAVED_AS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    **{f"delimiter {mark!r}": CLEAN.replace(",", mark) for mark in (";", "\t", "|", " , ")},
    **{f"line end {end!r}": CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", "\n,,,\n", ",,\n")},
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Results, round 7\nLaboratory; 12\n\n" + CLEAN,
    "comment": CLEAN + "# checked\n",
    "repeated header": CLEAN.replace("Na,", "measurand,value,unit,remark\nNa,"),
    "synonyms": CLEAN.replace("measurand,value,unit,remark", " ELEMENT ,Result:,Units,Comments"),
    "kept as text": CLEAN.replace("12.50", '="12.50"').replace("0.136", "'0.136"),
    "space after a quote": CLEAN.replace("Fe", '"Fe" '),
    "invisible marks": CLEAN.replace("Fe", "\u200bFe\xa0") + "\x1a",
    "row numbers": ",measurand,value,unit,remark\n0,Fe,12.50,µg/g,Größe ±2°\n1,Na,0.136,%,",
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_reads_as_the_clean_file(form):
    rows = uploaded(SAVED_AS[form])[["measurand", "value", "remark"]].to_numpy().tolist()
    assert rows == [["Fe", "12.50", "Größe ±2°"], ["Na", "0.136", ""]]


@pytest.mark.parametrize(
    "text", ["Preparação, séchée «\xa0à 105\xa0°C\xa0»", "þýðing, määrä – 5 µm ± ½", "SÃO, CÂMARA"]
)
def test_western_text_is_read_from_windows_1252(text):
    assert decode(text.encode("cp1252"), "up.csv") == text


@pytest.mark.parametrize(
    "remark",
    [
        "Проба сухая".encode("cp1251"),
        "样品干燥".encode("gbk"),
        "건조 시료".encode("cp949"),
        "サンプル".encode("cp932"),
        "séché".encode() + b" \xe9",
    ],
)
def test_another_or_a_mixed_encoding_is_refused_and_not_garbled(remark):
    problem = problem_of(uploaded, b"measurand,value,remark\nNa,1,\nFe,1," + remark)
    assert problem.row == 3
    assert "Save the file in UTF-8" in problem.message


@pytest.mark.parametrize(
    ("content", "row", "cause"),
    [
        (b"", None, "empty"),
        (b"PK\x03\x04\x14\x00", None, "workbook"),
        (b"\xff\xfea", None, "encoding"),
        ("measurand,value\rFe,1\rNa,\x1b[1m2", 3, "control character U+001B"),
        ('measurand,value\nFe,"1\nNa,2\n', 2, "quotation mark"),
        ("measurand,value\nNa,1\nFe,12,5\n", 3, "decimal comma"),
        ("measurand,remark\nFe,x\n", 1, "no column for: value"),
        ("measurand,value,result\nFe,1,2\n", 1, "both name the value column"),
        ("measurand,value,uncertainity\nFe,1,2\n", 1, 'Did you mean "uncertainty"'),
        ("measurand,value,dilution\nFe,1,10\n", 1, "not a known column"),
    ],
)
def test_a_file_that_cannot_be_read_says_where_and_why(content, row, cause):
    problem = problem_of(uploaded, content)
    assert (problem.file, problem.row) == ("up.csv", row)
    assert cause in problem.message


def test_a_column_that_can_change_no_number_is_left_out_with_a_warning():
    reading = reading_of("measurand,value,analyst\nFe,1,Ana\n")
    assert reading.results()["value"].tolist() == ["1"]
    assert [warning.cell for warning in reading.warnings] == ["C1"]


def test_all_problems_come_at_once_at_the_cells_a_spreadsheet_shows():
    problems = problems_of(uploaded, 'Title\n\nmeasurand,value,remark\nFe,x,"two\nlines"\nXx,1,\n\nNa,y,\n')
    assert [problem.cell for problem in problems] == ["B4", "A5", "B7"]
    assert str(problems[0]) == 'up.csv, row 4, value (cell B4): "x" is not a number.'


def test_a_flood_of_problems_is_cut_short():
    problems = problems_of(uploaded, "measurand,value\n" + "Xx,1\n" * 3000)
    assert len(problems) == 1001
    assert str(InputError(problems)).endswith("and 951 more problems.")


PIECES = [
    "Fe",
    "Na",
    "1",
    "0",
    "234",
    ".",
    ",",
    ";",
    '"',
    "\n",
    "\t",
    " ",
    "<",
    ">",
    "±",
    "%",
    "e",
    "-",
    "k=",
    "ppb",
    "²",
]
CELLS = st.lists(st.sampled_from(PIECES), max_size=5).map("".join) | st.text(max_size=4)
HEADERS = st.lists(st.sampled_from([*RESULT_COLUMNS[3:], "U (k=2)", "u (%)", ""]), max_size=3, unique=True)
TABLES = st.builds(
    lambda header, rows: "\n".join(
        ["|".join(["measurand", "value", *header]), *("|".join(["Fe", *row[: len(header) + 1]]) for row in rows)]
    ).encode(),
    HEADERS,
    st.lists(st.lists(CELLS, min_size=1, max_size=4), max_size=2),
)


@settings(SEEDED, max_examples=400)
@given(TABLES | st.binary(max_size=60))
def test_any_file_gives_a_table_or_a_located_error(data):
    try:
        outcome = uploaded(data)
    except InputError as error:
        outcome = error
    if isinstance(outcome, InputError):
        assert outcome.problems
        for problem in outcome.problems:
            assert problem.file == "up.csv"
            assert problem.row or any(cause in problem.message for cause in ("empty", "encoding", "workbook"))
    else:
        assert tuple(outcome.columns) == RESULT_COLUMNS
        assert all(
            abs(float(value.lstrip("<>"))) < 1e61 for value in outcome["value"] if value not in ("n.d.", ">range")
        )
