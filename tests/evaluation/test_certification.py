from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation import Decision, certificate_rounding, evaluate, read_round
from evaluation.documents.certification import certification_report, material_certificate
from evaluation.documents.document import Issue
from evaluation.documents.pdf import to_pdf
from evaluation.outcome import Outcome
from tests.evaluation.builders import EXAMPLE, SEEDED, evaluate_iron
from tests.pdfs import pdf_text

ISSUE = Issue(date(2030, 5, 4))


@pytest.fixture(scope="module")
def alloy():
    return read_round(EXAMPLE.with_name("bam-m323"))


def certified(sets, **more):
    rows = [
        {"participant": code, "replicate": at, "value": value}
        for code, values in enumerate(sets)
        for at, value in enumerate(values)
    ]
    return evaluate_iron(rows, scheme="certification", **more)


def verdict(evaluated, test, run=1):
    return evaluated.tests.query("test == @test and run == @run").iloc[0]


def test_without_the_entered_terms_the_studies_give_them(alloy):
    terms = evaluate(replace(alloy, budget=())).tables["uncertainty"].set_index(["measurand", "term"])["u_percent"]
    figures = [f"{terms[name, study]:#.4g}" for name in ("Si", "Be") for study in ("length", "area")]
    assert figures == ["0.2545", "0.4822", "1.460", "1.637"]


def test_the_alloys_certificate_and_budget(alloy):
    evaluated = evaluate(alloy)
    text = pdf_text(to_pdf(material_certificate(Outcome.of(evaluated), ISSUE)))
    for expected in (
        "Si 0.147 ± 0.005 %",
        "Fe 1.000 ± 0.012 %",
        "Ca 17 ± 4 mg/kg",
        "6.0 + (N − 48) × 0.033161",
        "item 1 has 4.4",
    ):
        assert expected in text
    assert "B 2.5 ± 0.7" in text.partition("Values for information only")[2]
    row = evaluated.tables["uncertainty"].query("measurand == 'Si' and term == 'length'").iloc[0]
    assert (round(row["computed_percent"], 4), row["entered_percent"], row["u_percent"]) == (0.2545, 0.2845, 0.2845)
    assert verdict(evaluated, "scheffe")["verdict"] == "flagged"
    assert set(evaluated.tests.query("run == 2")["measurand"]) == {"Fe", "Cd", "Sn"}


@SEEDED
@given(st.floats(1e-6, 1e6), st.floats(1e-6, 1e3))
def test_a_stated_uncertainty_is_never_smaller_and_has_the_values_place(value, expanded):
    shown, uncertainty = certificate_rounding(value, expanded)
    assert expanded * (1 - 1e-11) <= uncertainty <= expanded * 4 / 3 * (1 + 1e-11)
    assert shown.as_tuple().exponent == uncertainty.as_tuple().exponent


def test_binary_noise_is_not_rounded_up():
    assert str(certificate_rounding(1, 0.1 + 0.2)[1]) == "0.3"


SETS = [[10.0, 10.2], [10.1, 10.3], [9.9, 10.2], [10.0, 10.1], [12.0, 12.1]]


def test_no_test_removes_a_set_and_an_exclusion_shows_the_tests_before_and_after():
    kept = certified(SETS)
    assert (kept.measurands["used"][0], "still in the value: 4" in kept.measurands["warning"][0]) == (5, True)
    excluded = certified(SETS, decisions=(Decision("4", "Fe", "excluded", "Contaminated"),))
    assert [verdict(excluded, "grubbs", run)["flagged"] for run in (1, 2)] == ["4", ""]
    assert [verdict(excluded, "pooling", run)["verdict"] for run in (1, 2)] == ["not allowed", "allowed"]
    assert verdict(excluded, "scheffe")["detail"].startswith("4 of 10 pairs differ: 0 and 4")


@pytest.mark.parametrize(("held", "outcome"), [([12.0, 12.1], "differs"), ([10.0, 10.3], "agrees")])
def test_a_held_out_set_is_compared_and_changes_nothing(held, outcome):
    evaluated = certified([*SETS[:4], held], decisions=(Decision("4", "Fe", "held-out", "Cross-check"),))
    assert evaluated.measurands["assigned_u"][0] == certified(SETS[:4]).measurands["assigned_u"][0]
    assert (verdict(evaluated, "cross-check")["verdict"], set(evaluated.tests["run"])) == (outcome, {1})


@pytest.mark.parametrize(
    ("sets", "note"),
    [
        ([], "No results"),
        ([[1, 2]], "needs 2 valid"),
        ([[1], [2]], "does not allow these tests: dixon"),
        ([[1], [2], [4], [3]], "does not allow these tests: cochran, scheffe, pooling."),
        ([[0.1] * 3] * 5, "uncertainty would be zero"),
        ([["<1", 2], ["n.d."], [3, 4]], "needs 2 valid"),
    ],
)
def test_too_little_gives_a_note_and_still_a_report(sets, note):
    evaluated = certified(sets)
    assert note in evaluated.measurands["note"][0]
    assert note in pdf_text(to_pdf(certification_report(Outcome.of(evaluated), ISSUE)))


@SEEDED
@given(st.lists(st.lists(st.sampled_from([0, 1, 1, 0.1, -2, 1e15, "<3"]), min_size=1, max_size=3), max_size=7))
def test_any_data_sets_can_be_evaluated_and_drawn_in_any_order(sets):
    evaluated = certified(sets)
    assert certification_report(Outcome.of(evaluated), ISSUE).blocks
    assert evaluated.measurands["used"][0] == certified(sets[::-1]).measurands["used"][0]
