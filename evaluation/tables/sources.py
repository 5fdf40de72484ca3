"""From a file's bytes, or from a program's records, to a table."""

import math
import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from evaluation.errors import InputError, Problem, quoted, suggestion
from evaluation.tables.grid import Answers, Number
from evaluation.tables.headers import Header, Schema
from evaluation.tables.layout import cut_at_header, name_columns, tidy
from evaluation.tables.table import MOST_PROBLEMS, Table
from evaluation.tables.text import decode, text_grid, visible

_NOT_TEXT = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def file_table(data: bytes, name: str, schema: Schema, answers: Answers | None = None, lenient: bool = False) -> Table:
    grid = text_grid(decode(data, name), name, schema.header_score)
    return name_columns(cut_at_header(grid, schema.header_score), schema, answers or Answers(), lenient)


def records_table(
    records: Sequence[object], name: str, schema: Schema, answers: Answers | None = None, ignored: Sequence[str] = ()
) -> Table:
    """A table from JSON objects or a form's rows. Rows count from 1."""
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
