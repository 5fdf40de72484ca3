"""Hold result tables against the figures that a round's report printed, in its `published/` folder."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path

import pandas as pd

from evaluation.columns import is_text
from evaluation.errors import InputError, Problem, quoted
from evaluation.rounding import WIDE
from evaluation.tables.layout import tidy
from evaluation.tables.text import decode
from evaluation.tables.writing import frame_csv

# The columns that name a row, in the order in which differences.csv joins them.
KEYS = {
    "measurands": ("sample", "measurand"),
    "scores": ("sample", "measurand", "participant", "technique"),
    "participants": ("participant",),
    "groups": ("sample", "measurand", "group"),
    "tests": ("sample", "measurand", "run", "test", "alpha"),
    "homogeneity": ("sample", "measurand", "study"),
    "stability": ("sample", "measurand"),
}
MUST_BE_EMPTY = "-"

Row = dict[str, str]
Tables = Mapping[str, pd.DataFrame] | str | Path


@dataclass(frozen=True)
class Cell:
    """One printed figure. `computed` is None if no one row and column answer to it; `cause` explains a known one."""

    table: str
    row: str
    column: str
    published: str
    computed: str | None
    cause: str = ""

    def __str__(self) -> str:
        computed = "missing" if self.computed is None else self.computed or "empty"
        text = f"{self.table}, {self.row}, {self.column}: published {self.published}, computed {computed}"
        return f"{text} ({self.cause})" if self.cause else text


@dataclass(frozen=True)
class Comparison:
    """`known` cells differ for a reason that differences.csv gives, and `wrong` ones for none."""

    agreeing: tuple[Cell, ...]
    known: tuple[Cell, ...]
    wrong: tuple[Cell, ...]

    def __str__(self) -> str:
        return f"{len(self.agreeing)} cells agree, {len(self.known)} differ as known, {len(self.wrong)} are wrong"


@dataclass(frozen=True)
class Tolerance:
    """So many units of the last printed digit, plus a percentage of the printed figure."""

    digits: Decimal = Decimal(1)
    percent: Decimal = Decimal(0)

    def admits(self, published: Decimal, computed: Decimal) -> bool:
        unit = Decimal(1).scaleb(int(published.as_tuple().exponent))
        return WIDE.subtract(computed, published).copy_abs() <= self.digits * unit + self.percent * abs(published) / 100


def compare_published(folder: str | Path, tables: Tables) -> Comparison:
    """Check each printed cell of the round in `folder`.

    `tables` is a directory of result tables as CSV, or the tables by name, as in `Evaluation.tables`.
    """
    published = Path(folder, "published")
    names = [name for name in KEYS if (published / f"{name}.csv").is_file()]
    if not names:
        raise InputError(Problem("There are no published tables here.", str(published)))
    tolerances = _tolerances(published / "tolerances.csv")
    differences = _file_rows(published / "differences.csv", ("table", "row", "column", "cause"))
    causes = {(row["table"], row["row"], row["column"]): row["cause"] for row in differences}
    agreeing, known, wrong = [], [], []
    for name in names:
        for row, column, printed, computed in _pairs(name, _file_rows(published / f"{name}.csv"), _rows(tables, name)):
            if _agrees(name, column, printed, computed, tolerances.get((name, column), Tolerance())):
                agreeing.append(Cell(name, row, column, printed, computed))
            elif computed is not None and (name, row, column) in causes:
                known.append(Cell(name, row, column, printed, computed, causes[name, row, column]))
            else:
                wrong.append(Cell(name, row, column, printed, computed))
    return Comparison(tuple(agreeing), tuple(known), tuple(wrong))


def _pairs(name: str, published: list[Row], computed: list[Row]) -> Iterator[tuple[str, str, str, str | None]]:
    """Row name, column, printed and computed text of every cell that is to be checked."""
    keys = [column for column in KEYS[name] if published and column in published[0]]
    by_key: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in computed:
        by_key[tuple(row.get(column, "") for column in keys)].append(row)
    for row in published:
        key = tuple(row[column] for column in keys)
        counterpart = by_key[key][0] if len(by_key[key]) == 1 else {}
        for column, printed in row.items():
            if printed and column not in keys:
                yield " ".join(filter(None, key)), column, printed, counterpart.get(column)


def _agrees(table: str, column: str, printed: str, computed: str | None, tolerance: Tolerance) -> bool:
    if computed is None:
        return False
    if printed == MUST_BE_EMPTY:
        return not computed
    if column == "flagged":
        return set(printed.split(";")) == set(computed.split(";"))
    figure, number = _number(printed), _number(computed)
    if figure is None or number is None or is_text(table, column):
        return printed == computed
    return tolerance.admits(figure, number)


def _number(text: str) -> Decimal | None:
    try:
        number = Decimal(text)
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _tolerances(path: Path) -> dict[tuple[str, str], Tolerance]:
    tolerances = {}
    for at, row in enumerate(_file_rows(path, ("table", "column", "digits", "percent")), 2):
        digits, percent = _number(row["digits"] or "1"), _number(row["percent"] or "0")
        if digits is None or percent is None:
            cause = f"{quoted(row['digits' if digits is None else 'percent'])} is not a number."
            raise InputError(Problem(cause, str(path), at))
        tolerances[row["table"], row["column"]] = Tolerance(digits, percent)
    return tolerances


def _rows(tables: Tables, name: str) -> list[Row]:
    if isinstance(tables, str | Path):
        return _file_rows(Path(tables, f"{name}.csv"))
    return _text_rows("".join(frame_csv(tables[name]))) if name in tables else []


def _file_rows(path: Path, required: tuple[str, ...] = ()) -> list[Row]:
    rows = _text_rows(decode(path.read_bytes(), str(path))) if path.is_file() else []
    if missing := [column for column in required if rows and column not in rows[0]]:
        raise InputError(Problem(f"The header has no column for: {', '.join(missing)}.", str(path), 1))
    return rows


def _text_rows(text: str) -> list[Row]:
    header, *rows = [tidy(row) for row in csv.reader(io.StringIO(text)) if any(row)] or [[]]
    return [dict(zip(header, row + [""] * len(header), strict=False)) for row in rows]
