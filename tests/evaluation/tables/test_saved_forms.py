"""The sandy-soil results, saved as laboratories save them, give the same scores."""

import csv
from decimal import Decimal
from functools import cache

import pytest
from pandas.testing import assert_frame_equal

from evaluation import evaluate
from evaluation.folder.files import load_files
from evaluation.folder.reading import round_from_files
from tests.evaluation.builders import EXAMPLE
from tests.evaluation.workbooks import FORMATS

COLUMNS = ["participant", "measurand", "technique", "value", "uncertainty", "unit"]
ROWS = [[row[name] for name in COLUMNS] for row in csv.DictReader((EXAMPLE / "results.csv").read_text().splitlines())]


def text(rows, delimiter=",", encoding="utf-8"):
    return "\r\n".join(delimiter.join(row) for row in rows).encode(encoding)


def changed(change):
    return [COLUMNS, *(change(*row) for row in ROWS)]


def stored_as_numbers(*row):
    return [float(cell) if cell[:1].isdigit() else cell for cell in row]


def in_ppb(participant, measurand, technique, value, uncertainty, unit):
    power = {"%": 7, "mg/kg": 3, "ug/kg": 0}[unit]
    figures = (cell and f"{Decimal(cell).scaleb(power):e}".replace("e", "×10^") for cell in (value, uncertainty))
    return [participant, measurand.upper(), technique.removesuffix(".0"), *figures, "ppb"]


def measurands_across():
    units = {row[1]: row[5] for row in ROWS}
    lines = {}
    for participant, measurand, technique, value, uncertainty, _ in ROWS:
        lines.setdefault((participant, technique), {})[measurand] = [value, uncertainty]
    header = ["Lab", "Method", *(cell for name, unit in units.items() for cell in (f"{name} ({unit})", f"u({name})"))]
    return [
        header,
        *([*key, *(cell for name in units for cell in line.get(name, ["", ""]))] for key, line in lines.items()),
    ]


FORMS = {
    "bom.csv": lambda: text([COLUMNS, *ROWS], encoding="utf-8-sig"),
    "utf-16.tsv": lambda: text([["Sandy soil"], [], COLUMNS, [], *ROWS], "\t", "utf-16"),
    "commas.csv": lambda: text(changed(lambda *row: [f" {cell.replace('.', ',')} " for cell in row]), ";", "cp1252"),
    "plus-minus.csv": lambda: text(changed(lambda *row: [*row[:3], " ± ".join(filter(None, row[3:5])), "", row[5]])),
    "ppb.csv": lambda: text(changed(in_ppb)),
    "replicates.csv": lambda: text([[name.replace("value", "Value 1") for name in COLUMNS], *ROWS]),
    "wide.csv": lambda: text(measurands_across()),
    "wide.xlsx": lambda: FORMATS["xlsx"]([stored_as_numbers(*row) for row in measurands_across()]),
    **{f"long.{name}": lambda write=write: write(changed(stored_as_numbers)) for name, write in FORMATS.items()},
}


@cache
def scores(form=None):
    files = load_files(EXAMPLE)
    if form:
        del files["results.csv"]
        files["results." + form.split(".")[1]] = FORMS[form]()
    return evaluate(round_from_files(files)).scores.drop(columns=["reported", "reported_uncertainty"])


@pytest.mark.parametrize("form", FORMS)
def test_the_scores_are_the_same(form):
    assert_frame_equal(scores(form), scores(), check_exact=True)
