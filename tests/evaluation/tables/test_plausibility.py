from dataclasses import replace

import pytest

from evaluation import Measurand
from evaluation.tables.plausibility import warn_of_implausible
from tests.evaluation.builders import EXPECTED, problem_of, reading_of, uploaded

MEASURANDS = (
    Measurand("Fe", "mg/kg", reference_value="5"),
    Measurand("Na", "%"),
    Measurand("Cd", "µg/kg", plausible_min="1", plausible_max="500", decimals="1"),
)


def warnings_on(rows):
    reading = reading_of("measurand,value,uncertainty,technique\n" + rows)
    warn_of_implausible(reading, MEASURANDS)
    assert not reading.problems
    return [warning.message for warning in reading.warnings]


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("Na,100.1", "more than 100 %"),
        ("Na,60\nFe,500000", "add up to 110"),
        ("Fe,10,0", "is zero"),
        ("Fe,10,0.009", "below 0.1 %"),
        ("Fe,10,10.5", "larger than the value"),
        ("Cd,0.9", "below the expected range"),
        ("Cd,500.1", "above the expected range"),
        ("Cd,20.25", "asks for 1 decimals"),
    ],
)
def test_each_doubt(rows, doubt):
    (warning,) = warnings_on(rows)
    assert doubt in warning


def test_sound_results_and_one_far_from_the_reference_bring_none():
    assert warnings_on("Fe,400000,400\nNa,60,,1.1\nNa,61,,2.0\nCd,<0.5") == []


def test_a_round_may_fix_the_replicates_and_require_a_technique():
    strict = replace(EXPECTED, replicates=2, technique_required=True)
    header = "measurand,technique,value 1,value 2\n"
    assert len(uploaded(header + "Fe,1.1,1,2\nCd,1.1,<3,", strict)) == 3
    assert "asks for 2 replicates" in problem_of(uploaded, header + "Fe,1.1,1,", strict).message
    assert "needs the technique" in problem_of(uploaded, header + "Fe,,1,2", strict).message
