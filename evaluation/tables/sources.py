"""From a file's bytes, or from a program's records, to a table."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal

from evaluation.errors import InputError, Problem, quoted, suggestion
from evaluation.rounds import Measurand
from evaluation.tables.grid import Answers, Grid, Number
from evaluation.tables.headers import Header, Schema
from evaluation.tables.layout import cut_at_header, name_columns, tidy
from evaluation.tables.limits import UPLOAD, Limits
from evaluation.tables.table import MOST_PROBLEMS, Table
from evaluation.tables.text import WORKBOOK_MARKS, collector_paused, decode, text_grid, visible
from evaluation.tables.wide import Spread

_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def file_table(
    data: bytes, name: str, schema: Schema, answers: Answers | None = None, limits: Limits = UPLOAD
) -> Table:
    """A table in any format that is read, with one row for each entry."""
    answers = answers or Answers()
    grid = _grid(data, name, schema.header_score, answers, limits)
    return _checked(name_columns(cut_at_header(grid, schema.header_score, limits), schema, answers), grid)


def values_table(
    data: bytes, name: str, schema: Schema, measurands: Sequence[Measurand], answers: Answers | None, limits: Limits
) -> Table:
    """The same for a table of values, which may have measurands, replicates or samples across its columns."""
    spread = Spread(schema, answers or Answers(), measurands)
    with collector_paused():
        grid = _grid(data, name, spread.header_score, spread.answers, limits)
        return _checked(spread.table(cut_at_header(grid, spread.header_score, limits), limits), grid)


def _grid(data: bytes, name: str, header_score: Callable[[list[str]], int], answers: Answers, limits: Limits) -> Grid:
    limits.check_size(len(data), name)
    if not data.startswith(WORKBOOK_MARKS):
        return text_grid(decode(data, name), name, header_score, limits)
    # The workbook libraries take longer to import than a CSV file takes to read.
    from evaluation.tables.workbooks.reading import workbook_grid

    return workbook_grid(data, name, header_score, answers.sheet, limits)


def _checked(table: Table, grid: Grid) -> Table:
    if grid.typed_cells:
        table.reject_faults()
    return table


def records_table(
    records: Sequence[object], name: str, schema: Schema, answers: Answers | None = None, ignored: Sequence[str] = ()
) -> Table:
    """A table from JSON objects or a form's rows. Rows count from 1."""
    UPLOAD.check_rows(len(records), name)
    columns: dict[str, list[str]] = {}
    names: dict[object, str | None] = {}
    problems = []
    for index, record in enumerate(records):
        if not isinstance(record, Mapping):
            problems.append(Problem("Each row must be an object of column names and values.", name, index + 1))
            record = {}  # noqa: PLW2901
        for key, value in record.items():
            if key not in names:
                header = Header.parse(str(key))
                names[key] = None if header.unit or header.coverage else schema.column_of(header)
                if names[key] is None and key not in ignored:
                    unknown = f"{quoted(key)} is not a known column.{suggestion(str(key), schema.columns)}"
                    problems.append(Problem(unknown, name, index + 1))
            if column := names[key]:
                if column not in columns:
                    columns[column] = [""] * len(records)
                if (cell := _cell(value)) is None or columns[column][index]:
                    problems.append(Problem("This must be one number or plain text.", name, index + 1, column))
                columns[column][index] = cell or ""
        if len(problems) >= MOST_PROBLEMS:
            break
    if problems:
        raise InputError(problems)
    tidied = {column: tidy(cells) for column, cells in columns.items()}
    return Table(name, tidied, list(range(1, len(records) + 1)), answers or Answers(exact_names=True))


def _cell(value: object) -> str | None:
    if value is None:
        return ""
    if isinstance(value, str):
        if value.isprintable():
            return value
        return None if _NOT_TEXT.search(value) else visible(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        return None
    return str(value) if isinstance(value, float) and not math.isfinite(value) else Number(value)
