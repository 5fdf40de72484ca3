"""Small rounds and files for the engine's tests."""

from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

from evaluation import InputError, Measurand, Round, Technique, evaluate
from evaluation.folder.reading import round_from_files
from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.results import Expectation, read_results, results_table

EXAMPLE = Path(__file__).parents[2] / "ptportal" / "examples" / "ptnatiaea18"

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=40)

SETTINGS = 'format = 1\ncode = "R1"\ntitle = "Metals"\nmaterial = "Soil"\nscheme = "iso13528"\n'
FILES = {
    "round.toml": SETTINGS,
    "measurands.csv": "measurand,unit,reference_value,reference_u\nFe,mg/kg,10.0,0.05\nCd,µg/kg,,\n",
    "techniques.csv": "technique,name,group\n1.1,EDXRF,XRF\n1.10,TXRF,XRF\n2.0,NAA,\n",
    "results.csv": (
        "participant,measurand,technique,value,uncertainty\n1,Fe,1.1,10.4,0.2\n2,Fe,1.10,9.5,\n2,Cd,2.0,<3,\n"
    ),
}

# With these, X is 10 and σ is 0.2.
TEN = {"reference_value": "10", "reference_status": "certified"}
FIXED = {"sigma_rule": "fixed", "sigma_value": 0.2}


def results_frame(rows):
    """Each row is a value, or a dict of columns. Participants are numbered from 1 unless given."""
    records = []
    for number, row in enumerate(rows, 1):
        cells = row if isinstance(row, dict) else {"value": row}
        record = dict.fromkeys(RESULT_COLUMNS, "") | {"measurand": "Fe", "participant": number} | cells
        records.append({column: str(cell) for column, cell in record.items()})
    return pd.DataFrame(records, columns=list(RESULT_COLUMNS), dtype=object)


def iron_round(rows, options=None, unit="mg/kg", techniques=(), decisions=(), scheme="iso13528", **reference):
    measurands = (Measurand("Fe", unit, **reference),)
    return Round("R1", "Metals", "Soil", scheme, measurands, results_frame(rows), techniques, decisions, options or {})


def evaluate_iron(*arguments, **keywords):
    return evaluate(iron_round(*arguments, **keywords))


def iron_row(*arguments, **keywords):
    """The one row of the measurands table."""
    return evaluate_iron(*arguments, **keywords).measurands.iloc[0]


def iron_scores(*arguments, **keywords):
    return evaluate_iron(*arguments, **keywords).scores


def round_bytes(**changes):
    """FILES with some replaced or, for None, removed. `round` stands for round.toml, `results` for results.csv."""
    files = FILES | {f"{name}.{'toml' if name == 'round' else 'csv'}": text for name, text in changes.items()}
    return {name: text.encode() if isinstance(text, str) else text for name, text in files.items() if text is not None}


def read_files(**changes):
    return round_from_files(round_bytes(**changes))


def write_folder(folder, **changes):
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in round_bytes(**changes).items():
        (folder / name).write_bytes(data)
    return folder


EXPECTED = Expectation(
    measurands=(Measurand("Fe", "mg/kg"), Measurand("Na", "%"), Measurand("Cd", "µg/kg")),
    techniques=(Technique("1.1", "Tube"), Technique("1.10", "Isotope"), Technique("2.0", "Activation", "NAA")),
    participant="01001",
)


def reading_of(content, expected=EXPECTED, answers=None):
    data = content.encode() if isinstance(content, str) else content
    return read_results(results_table(data, "up.csv", answers, expected.measurands), expected)


def uploaded(*arguments, **keywords):
    return reading_of(*arguments, **keywords).results()


def problems_of(read, *arguments, **keywords):
    with pytest.raises(InputError) as caught:
        read(*arguments, **keywords)
    return caught.value.problems


def problem_of(read, *arguments, **keywords):
    (problem,) = problems_of(read, *arguments, **keywords)
    return problem
