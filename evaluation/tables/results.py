"""Read a table of results against a round's measurands and techniques."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress

import pandas as pd

from evaluation.errors import CellError, Problem, quoted
from evaluation.rounding import plain
from evaluation.rounds import RESULT_COLUMNS, RESULT_KEY, Measurand, Technique
from evaluation.tables.grid import Answers, SheetNumber
from evaluation.tables.headers import Schema
from evaluation.tables.keys import find_measurands
from evaluation.tables.limits import UPLOAD, Limits
from evaluation.tables.measurements import RowReader
from evaluation.tables.names import LONGEST_CODE, LONGEST_NAME, Names, folded, technique_names
from evaluation.tables.numbers import PLAIN, Notation
from evaluation.tables.sources import values_table
from evaluation.tables.table import Table, text_of
from evaluation.tables.text import collector_paused

FIGURES = ("value", "uncertainty", "expanded_uncertainty", "coverage_factor")
LONGEST_REMARK = 1000
_GRAMS = {"kg": 3, "g": 0, "mg": -3, "µg": -6, "μg": -6, "ug": -6}

RESULTS = Schema(
    required=("measurand", "value"),
    optional=tuple(column for column in RESULT_COLUMNS if column not in ("measurand", "value")),
    with_units=(*FIGURES[:3], "sample_mass"),
    synonyms={
        "coverage_factor": ("k",),
        "preparation": ("pretreatment", "sample pretreatment"),
        "sample_mass": ("sample intake", "test portion"),
    },
)


@dataclass(frozen=True)
class Expectation:
    """What the rows are held against.

    With a `participant`, every row is that one's. Otherwise each row names its own, which must be
    one of `participants` if those are given. With no `techniques`, any technique code is taken.
    `replicates` is the number that each result must have, if that is fixed.
    """

    measurands: Sequence[Measurand]
    techniques: Sequence[Technique] = ()
    participant: str | None = None
    participants: Sequence[str] | None = None
    replicates: int | None = None
    technique_required: bool = False


@dataclass(frozen=True)
class Reading:
    """Each entry of `table` as understood: `columns` has RESULT_COLUMNS, in the measurands' units."""

    table: Table
    columns: dict[str, list[str]]

    @property
    def problems(self) -> list[Problem]:
        return self.table.problems

    @property
    def warnings(self) -> list[Problem]:
        return self.table.warnings

    def results(self) -> pd.DataFrame:
        """The rows that hold a value. Raises InputError if any row has a problem."""
        self.table.require_sound()
        given, columns = self.columns["value"], self.columns
        if not all(given):
            columns = {name: list(compress(cells, given)) for name, cells in columns.items()}
        return pd.DataFrame({name: pd.Series(columns[name], dtype=object) for name in RESULT_COLUMNS}, copy=False)


def results_table(
    data: bytes,
    name: str,
    answers: Answers | None = None,
    measurands: Sequence[Measurand] = (),
    limits: Limits = UPLOAD,
) -> Table:
    """`measurands` are those that a header may name."""
    return values_table(data, name, RESULTS, measurands, answers, limits)


def read_results(table: Table, expected: Expectation) -> Reading:
    """Check every cell. Problems are collected in the reading, so that all can be shown at once."""
    with collector_paused():
        measurands = find_measurands(table, expected.measurands)
        columns = {
            "sample": [measurand.sample if measurand else "" for measurand in measurands],
            "measurand": [measurand.name if measurand else "" for measurand in measurands],
            "unit": [measurand.unit if measurand else "" for measurand in measurands],
            "participant": _participants(table, expected),
            "technique": _techniques(table, expected.techniques),
            "replicate": table.parse("replicate", replicate_label, ""),
            "preparation": table.parse("preparation", text_of(LONGEST_NAME), ""),
            "sample_mass": _sample_masses(table),
            "calibration": table.parse("calibration", text_of(LONGEST_NAME), ""),
            "remark": table.parse("remark", text_of(LONGEST_REMARK), ""),
        }
        unidentified = {index for index, found in table.findings.items() if found}
        columns |= read_figures(table, columns["unit"])
        _reject_repeats(table, columns, unidentified)
        _check_against_plan(table, columns, expected)
    return Reading(table, columns)


def _participants(table: Table, expected: Expectation) -> list[str]:
    if (own := expected.participant) is not None:
        names = Names("participant", [own])

        def confirm(typed: str) -> str:
            # The message is the same whether or not the code is someone else's.
            if typed and not names.candidates(typed):
                raise CellError(f"{quoted(typed)} is not your participant code, which is {own}.")
            return own

        return table.parse("participant", confirm, own)
    if "participant" not in table.columns and len(table):
        table.problems.append(Problem("The header has no column for: participant.", table.name, table.rows[0] - 1))
        return table["participant"]
    if expected.participants is None:
        codes = table.parse("participant", text_of(LONGEST_CODE, required="participant"), "")
        _warn_of_lookalikes(table, codes)
        return codes
    names = Names("participant", expected.participants)
    return _codes(table, "participant", names, names.find)


def _codes(table: Table, column: str, names: Names, find: Callable[[str], str]) -> list[str]:
    """A spreadsheet stores a typed 1.10 as 1.1, so its number is no code if two codes have that number."""
    for index, cell in enumerate(table[column] if names.has_twins else ()):
        if isinstance(cell, SheetNumber) and len(twins := names.with_number(cell)) > 1:
            cause = f"The number {cell} could be the {column} {' or '.join(twins)}. Format the column as text."
            table.reject(index, column, cause)
    return table.parse(column, find, "")


def _warn_of_lookalikes(table: Table, codes: list[str]) -> None:
    """Codes are text, so 012 and 12 are two participants. With no list to go by, that may be a slip."""
    first: dict[str, str] = {}
    alike = {code: other for code in dict.fromkeys(codes) if (other := first.setdefault(_gist(code), code)) != code}
    for index, code in enumerate(codes if alike else ()):
        if other := alike.pop(code, ""):
            table.warn(index, "participant", f"{quoted(code)} and {quoted(other)} are taken as two participants.")


def _gist(code: str) -> str:
    return folded(code).lstrip("0")


def _techniques(table: Table, techniques: Sequence[Technique]) -> list[str]:
    if not techniques:
        return table.parse("technique", text_of(LONGEST_CODE), "")
    names = technique_names(techniques)
    return _codes(table, "technique", names, lambda typed: names.find(typed) if typed else "")


def replicate_label(typed: str) -> str:
    whole = typed.removesuffix(".0").removesuffix(",0")
    return text_of(LONGEST_CODE)((whole.lstrip("0") or "0") if whole.isdecimal() else typed)


def read_figures(table: Table, units: list[str]) -> dict[str, list[str]]:
    """Rows of plain numbers in the measurand's own unit, which most are, pass as they stand."""
    notation = Notation.of(
        (table[column] for column in FIGURES[:3] if column in table.columns), table.answers.decimal_mark
    )
    figures = {column: list(table[column]) for column in FIGURES}
    headers = {found for column in FIGURES for found in table.entry_headers.get(column, [table.headers.get(column)])}
    if notation.points_are_decimal and not any(header and (header.unit or header.coverage) for header in headers):
        is_plain = PLAIN.fullmatch
        rows = zip(*figures.values(), table["unit"], units, strict=True)
        unusual = [
            index
            for index, (value, standard, expanded, factor, unit, wanted) in enumerate(rows)
            if expanded or factor or (unit and unit != wanted) or not is_plain(value)
            or (standard and not is_plain(standard))
        ]  # fmt: skip
    else:
        unusual = list(range(len(table)))
    for index in unusual:
        # With the measurand unknown, the row's own unit lets its other cells be checked all the same.
        unit = units[index] or table.cell(index, "unit") or _header_unit(table, index)
        measurement = RowReader(table, index, notation, unit).read()
        for column in FIGURES:
            figures[column][index] = getattr(measurement, column)
    return figures


def _sample_masses(table: Table) -> list[str]:
    """In grams, which is also what a bare number is taken as."""
    if "sample_mass" not in table.columns:
        return table["sample_mass"]
    header = table.headers.get("sample_mass")
    notation = Notation.of([table["sample_mass"], table["value"]], table.answers.decimal_mark)

    def grams(cell: str) -> str:
        if not cell:
            return ""
        number = cell.rstrip("kKmMµμugG ")
        unit = (cell[len(number) :].strip() or (header.unit if header else "") or "g").lower()
        if unit not in _GRAMS or (mass := notation.read(number if number != cell else cell)) <= 0:
            raise CellError(f"{quoted(cell)} is not a sample mass, such as 0.5 g or 250 mg.")
        return plain(mass.scaleb(_GRAMS[unit]))

    return table.parse("sample_mass", grams, "")


def _header_unit(table: Table, index: int) -> str:
    header = table.header(index, "value")
    return (header.unit if header else "") or "mg/kg"


def _check_against_plan(table: Table, columns: dict[str, list[str]], expected: Expectation) -> None:
    if not (expected.replicates or expected.technique_required):
        return
    keys = zip(*(columns[name] for name in RESULT_KEY), strict=True)
    given = [(index, key) for index, key in enumerate(keys) if columns["value"][index] and key[1]]
    counts = Counter(key for _, key in given)
    for key, index in {key: index for index, key in reversed(given)}.items():
        if expected.technique_required and not table.cell(index, "technique"):
            table.reject(index, "technique", "This round needs the technique of each result.")
        if expected.replicates not in (None, counts[key]) and columns["value"][index][0] not in "<>n":
            cause = (
                f"This round asks for {expected.replicates} replicates of each result, and {key[1]} has {counts[key]}."
            )
            table.reject(index, "value", cause)


def _reject_repeats(table: Table, columns: dict[str, list[str]], unidentified: set[int]) -> None:
    parts = [columns[name] for name in ("sample", "measurand", "participant", "technique")]
    keys: list[object] = list(zip(*parts, (replicate or "1" for replicate in columns["replicate"]), strict=True))
    if len(set(keys)) == len(keys):
        return
    for index, value in enumerate(columns["value"]):
        if index in unidentified or not value:
            keys[index] = None

    def describe(index: int) -> str:
        technique = f" by technique {columns['technique'][index]}" if columns["technique"][index] else ""
        return (
            f"{columns['measurand'][index]}{technique} is given twice: it is also in row {{row}}. "
            "Remove one, or number them in a replicate column."
        )

    table.reject_repeats(keys, "measurand", describe)
