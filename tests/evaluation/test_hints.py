from dataclasses import replace
from functools import cache

import pytest

from benchmarks.planted import FAULTS, tally
from evaluation import Measurand, Technique, evaluate, read_round
from evaluation.hints.wording import hints_of
from evaluation.outcome import records
from tests.evaluation.builders import EXAMPLE, FIXED, TEN, iron_round, iron_scores


@cache
def example_scores(name):
    return evaluate(read_round(EXAMPLE.with_name(name))).scores


def hinted(name, code, kind):
    scores = example_scores(name)
    chosen = scores[(scores["participant"] == code) & (scores["hint"] == kind)]
    return dict(zip(chosen["measurand"], chosen["hint_detail"], strict=True))


def test_the_examples_unit_slips_are_found_with_the_unit_that_fits():
    assert set(hinted("ptxrfiaea14", "159", "unit").values()) == {"%"}
    assert hinted("ptnatiaea18", "65", "unit").items() >= dict.fromkeys(("Hf", "Nd", "Sc"), "mg/kg").items()


@pytest.mark.parametrize(("code", "factor"), [("204", 1.8), ("93", 1.7), ("73", 5)])
def test_the_examples_common_factors_are_found(code, factor):
    (found,) = set(hinted("ptnatiaea18", code, "factor").values())
    assert float(found) == pytest.approx(factor, rel=0.05)


def test_planted_faults_are_found_and_the_faultless_left_alone():
    counts = tally(range(8))
    assert min(map(counts.rate, FAULTS)) >= 0.9
    assert counts.rate("none") <= 0.02


@pytest.mark.parametrize(
    ("value", "uncertainty", "hint", "detail"),
    [
        ("14.3", "", "oxide", "Fe2O3"),
        ("10100", "", "unit", "µg/kg"),
        ("10.3", "0.01", "uncertainty-small", ""),
        ("10.1", "0.9", "uncertainty-large", ""),
        ("10.1", "0.15", "", ""),
        ("12", "", "", ""),
    ],
)
def test_one_result_gets_the_hint_that_explains_it(value, uncertainty, hint, detail):
    row = iron_scores([{"value": value, "uncertainty": uncertainty}], FIXED, reference_u="0.01", **TEN).iloc[0]
    assert (row["hint"], row["hint_detail"]) == (hint, detail)


def test_a_bias_of_a_whole_group_is_laid_to_the_technique():
    techniques = (Technique("1", "One", group="Digestion"), Technique("2", "Two", group="Activation"))
    rows = [
        {"technique": code, "value": level + step / 50} for code, level in (("1", 9), ("2", 10)) for step in range(6)
    ]
    scores = iron_scores(rows, FIXED, techniques=techniques, **TEN)
    assert list(scores["hint_detail"]) == ["Digestion"] * 6 + [""] * 6


def test_a_tenfold_slip_in_everything_is_a_unit_and_not_a_factor():
    names = ("Cu", "Zn", "Pb", "Ni", "Cr")
    round = iron_round([{"participant": 1, "measurand": name, "value": 101} for name in names], FIXED)
    round = replace(round, measurands=tuple(Measurand(name, "%", **TEN) for name in names))
    (hint,) = hints_of(records(evaluate(round).scores))
    assert (hint.kind, hint.labels, "g/kg" in hint.advice) == ("unit", "Cu, Zn, Pb, Ni, Cr", True)
