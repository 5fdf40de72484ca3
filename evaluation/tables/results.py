"""Read a table of results against a round's measurands and techniques."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import pandas as pd

from evaluation.errors import CellError, Problem, quoted
from evaluation.rounds import RESULT_COLUMNS, Measurand, Technique
from evaluation.tables.grid import Answers
from evaluation.tables.headers import Schema
from evaluation.tables.keys import find_measurands
from evaluation.tables.measurements import RowReader
from evaluation.tables.names import LONGEST_CODE, LONGEST_NAME, Names, folded, technique_names
from evaluation.tables.numbers import PLAIN, Notation
from evaluation.tables.sources import file_table
from evaluation.tables.table import Table, text_of
from evaluation.tables.text import collector_paused

FIGURES = ("value", "uncertainty", "expanded_uncertainty", "coverage_factor")
LONGEST_REMARK = 1000

RESULTS = Schema(
    required=("measurand", "value"),
    optional=tuple(column for column in RESULT_COLUMNS if column not in ("measurand", "value")),
    with_units=FIGURES[:3],
    synonyms={"coverage_factor": ("k",)},
)


@dataclass(frozen=True)
class Expectation:
    """What the rows are held against.

    With a `participant`, every row is that one's. Otherwise each row names its own, which must be
    one of `participants` if those are given. With no `techniques`, any technique code is taken.
    """

    measurands: Sequence[Measurand]
    techniques: Sequence[Technique] = ()
    participant: str | None = None
    participants: Sequence[str] | None = None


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


def results_table(data: bytes, name: str, answers: Answers | None = None) -> Table:
    return file_table(data, name, RESULTS, answers, lenient=True)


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
            "replicate": table.parse("replicate", _replicate, ""),
            "preparation": table.parse("preparation", text_of(LONGEST_NAME), ""),
            "remark": table.parse("remark", text_of(LONGEST_REMARK), ""),
        }
        unidentified = {index for index, found in table.findings.items() if found}
        columns |= _figures(table, columns["unit"])
        _reject_repeats(table, columns, unidentified)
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
    return table.parse("participant", Names("participant", expected.participants).find, "")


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
    return table.parse("technique", lambda typed: names.find(typed) if typed else "", "")


def _replicate(typed: str) -> str:
    whole = typed.removesuffix(".0").removesuffix(",0")
    return text_of(LONGEST_CODE)((whole.lstrip("0") or "0") if whole.isdecimal() else typed)


def _figures(table: Table, units: list[str]) -> dict[str, list[str]]:
    """Rows of plain numbers in the measurand's own unit, which most are, pass as they stand."""
    notation = Notation.of(
        (table[column] for column in FIGURES[:3] if column in table.columns), table.answers.decimal_mark
    )
    figures = {column: list(table[column]) for column in FIGURES}
    headers = [table.headers[column] for column in FIGURES if column in table.headers]
    if notation.points_are_decimal and not any(header.unit or header.coverage for header in headers):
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


def _header_unit(table: Table, index: int) -> str:
    header = table.header(index, "value")
    return (header.unit if header else "") or "mg/kg"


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
