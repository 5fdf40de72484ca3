from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation import InputError, Measurand
from evaluation.tables.grid import Answers
from tests.evaluation.builders import EXPECTED, SEEDED, problem_of, problems_of, reading_of, uploaded


def rows(text, *columns, **keywords):
    return uploaded(text, **keywords)[["measurand", *columns]].to_numpy().tolist()


def expecting(*names, samples=("",)):
    return replace(EXPECTED, measurands=[Measurand(name, "mg/kg", sample) for sample in samples for name in names])


@pytest.mark.parametrize(
    "text",
    [
        "Fe,Fe unc,Na,Na unc\n12.5,0.5,2,\n",
        "Title\n\niron (g/kg);±;NA [ppm];±\n0,0125;0,0005;20000;\n",
        "lab,Fe,Na,u(Fe),u(Na)\n1001,12.5,2,0.5,\n",
        "Fe,uncertainty,Na\n12.5,4%,2\n",
        "Fe_value,Fe_uncertainty (%),Na_value\n12.5,4,2\n",
        "Fe,U (k=2),Na,Cd\n12.5,1.0,2,\n",
        "lab,Fe,u,Na\n,g/kg,ppb,%\n1001,0.0125,500,2\n",
        "Fe\tNa\n12.5 ± 0.5\t2\n",
    ],
)
def test_measurands_across_the_columns(text):
    (iron, value, uncertainty), sodium = rows(text, "value", "uncertainty")
    assert (iron, value, float(uncertainty), sodium[0], float(sodium[1]), sodium[2]) == ("Fe", "12.5", 0.5, "Na", 2, "")


@pytest.mark.parametrize("header", ["value 1,value 2,value 3", "Rep1,Rep2,Rep3", "1,2,3", "x1,x2,x3", "Result #1,R2,3"])
def test_replicates_across_the_columns(header):
    text = f"element,{header},mean,uncertainty\nFe,10,,12,11,0.5\nNa,,,,,\n"
    assert rows(text, "replicate", "value", "uncertainty") == [["Fe", "1", "10", "0.5"], ["Fe", "3", "12", "0.5"]]


def test_measurands_with_their_replicates_and_techniques():
    text = "technique,Fe 1,Fe 2,u,Na,Na technique\n1.1,10,11,1,2,NAA\n"
    assert rows(text, "replicate", "technique", "uncertainty") == [
        ["Fe", "1", "1.1", "1"],
        ["Fe", "2", "1.1", "1"],
        ["Na", "", "2.0", ""],
    ]


def test_samples_across_the_columns():
    found = rows("measurand,A,Sample B\nFe,1,2\n", "sample", "value", expected=expecting("Fe", samples="AB"))
    assert found == [["Fe", "A", "1"], ["Fe", "B", "2"]]


def test_uranium_and_potassium_are_not_an_uncertainty_and_its_factor():
    found = rows("K,u,U,u\n1,0.1,2,0.2\n", "value", "uncertainty", expected=expecting("K", "U"))
    assert found == [["K", "1", "0.1"], ["U", "2", "0.2"]]


def test_a_problem_is_at_its_own_cell():
    found = problems_of(uploaded, "Fe,Fe unc,Na (mg/L)\nlost,,1\n,0.1,\n")
    assert [problem.cell for problem in found] == ["A2", "C2", "A3"]


def test_an_unknown_header_is_a_question_that_can_be_answered():
    problem = problem_of(uploaded, "Fe,Natrium\n1,2\n")
    assert (problem.cell, "value:Na" in problem.question.choices) == ("B1", True)
    assert rows("Fe,Natrium\n1,2\n", answers=Answers(columns={"Natrium": "value:Na"})) == [["Fe"], ["Na"]]
    german = "Stoff;Wert\nFe;1,5\n"
    assert {found.question.subject for found in problems_of(uploaded, german) if found.question} == {"Stoff", "Wert"}
    assert rows(german, "value", answers=Answers(columns={"Stoff": "measurand", "Wert": "value"})) == [["Fe", "1.5"]]


def test_a_header_in_capitals_is_a_question_where_two_measurands_fit():
    assert problem_of(uploaded, "CO,Fe\n1,2\n", expecting("Co", "CO", "Fe")).question.choices == ("Co", "CO")


HEADERS = ["Fe", "Na (%)", "Fe 1", "Fe 2", "u", "U(Fe)", "value", "value 1", "2", "measurand", "unit", "technique", ""]
CELLS = ["", "1", "1,5", "Fe", "mg/kg", "<2", "x", "1.10", "5%", "-"]


@SEEDED
@given(
    st.lists(st.sampled_from(HEADERS), min_size=1, max_size=6), st.lists(st.lists(st.sampled_from(CELLS), max_size=6))
)
def test_any_layout_gives_a_table_or_a_located_error(header, body):
    try:
        reading = reading_of("\n".join(map(";".join, [header, *body])))
        problems = reading.problems
        assert {len(cells) for cells in reading.columns.values()} == {len(reading.table)}
    except InputError as error:
        problems = error.problems
    assert all(problem.file and (problem.row or "empty" in problem.message) for problem in problems)
