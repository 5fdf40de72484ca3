from dataclasses import replace

import pandas as pd
import pytest

from evaluation import evaluate, read_round
from evaluation.published import Cell, compare_published
from tests.evaluation.builders import EXAMPLE, problem_of


@pytest.fixture(scope="module")
def sandy_soil():
    return evaluate(read_round(EXAMPLE))


def compare(folder, computed, **files):
    (folder / "published").mkdir()
    for name, text in files.items():
        (folder / "published" / f"{name}.csv").write_text(text)
    return compare_published(folder, {name: pd.DataFrame(rows) for name, rows in computed.items()})


def iron(**cells):
    return {"measurands": [{"sample": "", "measurand": "Fe"} | cells]}


def test_the_sandy_soil_round_is_reproduced(sandy_soil):
    comparison = compare_published(EXAMPLE, sandy_soil.tables)
    assert comparison.wrong == ()
    assert str(comparison) == "7526 cells agree, 0 differ as known, 0 are wrong"


def test_its_written_tables_compare_the_same(sandy_soil, tmp_path):
    sandy_soil.write(tmp_path)
    assert compare_published(EXAMPLE, tmp_path) == compare_published(EXAMPLE, sandy_soil.tables)


def test_without_its_decision_thorium_comes_out_wrong(sandy_soil):
    wrong = compare_published(EXAMPLE, evaluate(replace(sandy_soil.round, decisions=())).tables).wrong
    assert {cell.row.split()[0] for cell in wrong} == {"Th"}


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("1.1", 1.2, True),
        ("1.1", 1.2001, False),
        ("1.10", 1.12, False),
        ("-1.1", 1.1, False),
        ("4e1", 49.0, True),
        ("4e1", 51.0, False),
        ("40", 42.0, False),
        ("-", float("nan"), True),
        ("-", 0.0, False),
        ("0", float("nan"), False),
    ],
)
def test_a_number_agrees_within_one_unit_of_its_last_digit(tmp_path, printed, computed, agrees):
    found = compare(tmp_path, iron(assigned=computed), measurands=f"measurand,assigned,sigma_pt\nFe,{printed},\n")
    assert (len(found.agreeing), len(found.wrong)) == (agrees, not agrees)


@pytest.mark.parametrize(("tolerance", "agrees"), [("0,0", False), ("3,0", True), ("1,2", True), ("1,1.9", False)])
def test_tolerances_give_units_plus_a_percentage(tmp_path, tolerance, agrees):
    tolerances = f"table,column,digits,percent\nmeasurands,used,{tolerance}\n"
    found = compare(tmp_path, iron(used=103), measurands="measurand,used\nFe,100\n", tolerances=tolerances)
    assert bool(found.agreeing) is agrees


def test_a_listed_difference_is_known_and_flagged_results_come_in_any_order(tmp_path):
    computed = [{"measurand": "Fe", "run": 1, "test": "dixon", "alpha": a, "flagged": "2/B;1/A"} for a in (0.05, 0.01)]
    found = compare(
        tmp_path,
        {"tests": computed},
        tests="measurand,run,test,alpha,flagged\nFe,1,dixon,0.05,1/A;2/B\nFe,1,dixon,0.01,-\n",
        differences="table,row,column,cause\ntests,Fe 1 dixon 0.01,flagged,Misprint\n",
    )
    assert found.known == (Cell("tests", "Fe 1 dixon 0.01", "flagged", "-", "2/B;1/A", "Misprint"),)
    assert (len(found.agreeing), found.wrong) == (1, ())


@pytest.mark.parametrize(
    "computed", [{}, iron(), iron(measurand="Cu", note=""), {"measurands": [{"measurand": "Fe", "note": ""}] * 2}]
)
def test_a_missing_table_column_or_row_or_a_double_row_is_wrong(tmp_path, computed):
    (cell,) = compare(tmp_path, computed, measurands="measurand,note\nFe,-\n").wrong
    assert str(cell) == "measurands, Fe, note: published -, computed missing"


def test_nothing_to_compare_with_is_an_error(tmp_path):
    assert "no published tables" in problem_of(compare_published, tmp_path, {}).message
