"""Find the header in a grid, and name the columns below it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from evaluation.errors import InputError, Problem, Question, quoted, suggestion
from evaluation.tables.grid import Answers, Grid, cell_reference
from evaluation.tables.headers import Header, Schema, fold
from evaluation.tables.limits import MOST_COLUMNS, ROWS_ABOVE_HEADER, Limits
from evaluation.tables.table import Table
from evaluation.units import parse_unit

_OF_NO_CONSEQUENCE = re.compile(r"unnamed\d*|index|row|line|no|nr|id|.*date.*|time|analyst|operator|instrument")
_UNTIDY = re.compile(r"[^\S \0]|  | \0|\0 |\0['=]")
_KEPT_AS_TEXT = re.compile(r"'(?=['=+\-@0-9<>])(.*)|=\"([^\"]*)\"", re.DOTALL)


@dataclass(frozen=True)
class Body:
    """A grid cut at its header: each column's header and tidied cells."""

    name: str
    header_row: int
    headers: list[Header]
    cells: list[list[str]]
    rows: list[int]
    problems: list[Problem]

    def at_header(self, header: Header, message: str, question: Question | None = None) -> Problem:
        cell = cell_reference(header.index, self.header_row)
        return Problem(message, self.name, self.header_row, header.text[:60] or "no header", cell, question)


def cut_at_header(grid: Grid, header_score: Callable[[list[str]], int], limits: Limits) -> Body:
    """Titles above the header, empty rows, comment lines and repeats of the header are dropped."""
    if not grid.rows:
        raise InputError(Problem("The file is empty.", grid.name))
    top = grid.rows[:ROWS_ABOVE_HEADER]
    scores = [header_score(row) for row in top]
    if max(scores) < 2:
        # With no header to speak of, the first full row is the one to ask about.
        scores = [sum(bool(cell.strip()) for cell in row) for row in top]
    at = scores.index(max(scores))
    header = grid.rows[at]
    width = max(map(len, grid.rows[at:])) if grid.typed_cells else len(header)
    header = header + [""] * (width - len(header))
    if width > MOST_COLUMNS:
        raise InputError(Problem(f"The table has more than {MOST_COLUMNS} columns.", grid.name, grid.numbers[at]))
    limits.check_cells(width * (len(grid.rows) - at), grid.name)
    kept, numbers, problems = [], [], []
    for row, number in zip(grid.rows[at + 1 :], grid.numbers[at + 1 :], strict=True):
        if len(row) != width or not row[0].strip() or row[0][0] == "#":
            if not "".join(row).strip() or (row[0].startswith("# ") and not any(row[1:])):
                continue
            if "".join(row[width:]).strip():
                cause = (
                    f"The row has {len(row)} cells but the header has {width}. Is a decimal comma splitting a number, "
                    "or does a text with a comma lack its quotation marks?"
                )
                problems.append(Problem(cause, grid.name, number, "", cell_reference(len(row) - 1, number)))
                continue
            row = row[:width] + [""] * (width - len(row))  # noqa: PLW2901
        if row != header:
            kept.append(row)
            numbers.append(number)
    limits.check_rows(len(kept), grid.name)
    cells = [tidy([row[index] for row in kept]) for index in range(width)]
    headers = [Header.parse(text, index) for index, text in enumerate(tidy(header))]
    return Body(grid.name, grid.numbers[at], headers, cells, numbers, problems[:100])


def tidy(cells: list[str]) -> list[str]:
    """Without stray spaces, or the apostrophe with which a spreadsheet keeps a cell as text."""
    if not _UNTIDY.search("\0" + "\0".join(cells) + "\0"):
        return cells
    tidied = []
    for cell in cells:
        text = " ".join(cell.split())
        if kept := _KEPT_AS_TEXT.fullmatch(text):
            text = kept[1] or kept[2] or ""
        tidied.append(cell if text == cell else text)
    return tidied


def name_columns(
    body: Body, schema: Schema, answers: Answers, lenient: bool = False, offers: Sequence[str] = ()
) -> Table:
    """The table, or an error about its headers.

    If `lenient`, a harmless unknown column is left out. `offers` are further answers to what a column is.
    """
    table = Table(body.name, {}, body.rows, answers, problems=list(body.problems))
    faults: list[Problem] = []
    for header, cells in zip(body.headers, body.cells, strict=True):
        column = answered_column(header, answers)
        if column is None:
            column = schema.column_of(header)
        if column in table.columns:
            same = f"{quoted(header.text)} and {quoted(table.headers[column].text)} both name the {column} column."
            faults.append(body.at_header(header, same, column_question(header, schema)))
            if answered_column(table.headers[column], answers) is not None:
                faults.append(
                    body.at_header(table.headers[column], same, column_question(table.headers[column], schema))
                )
        elif column in schema.columns:
            table.columns[column], table.headers[column] = cells, header
        elif column != "" and any(cells) and not _counts_rows(header, cells):
            if lenient and _harmless(header, cells, schema):
                table.warnings.append(
                    body.at_header(header, "This column is not used.", column_question(header, schema))
                )
            else:
                cause, question = _unknown(header, schema, offers), column_question(header, schema, offers)
                faults.append(body.at_header(header, cause, question))
    if missing := [column for column in schema.required if column not in table.columns]:
        found = ", ".join(quoted(header.text) for header in body.headers[:12] if header.text)
        cause = f"The header has no column for: {', '.join(missing)}. It has {found or 'no names'}."
        faults.insert(0, Problem(cause, body.name, body.header_row))
        # A column that seemed of no use may be the missing one.
        faults += [found for found in table.warnings if found.question]
    if faults:
        raise InputError(faults)
    return table


def answered_column(header: Header, answers: Answers) -> str | None:
    return answers.columns.get(_subject(header))


def column_question(header: Header, schema: Schema, offers: Sequence[str] = ()) -> Question:
    return Question("column", _subject(header), ("", *schema.columns, *offers))


def _subject(header: Header) -> str:
    return header.text or f"column {cell_reference(header.index, 0)[:-1]}"


def _unknown(header: Header, schema: Schema, offers: Sequence[str]) -> str:
    if not header.text:
        return "This column has values but no header. Is a decimal comma splitting a number?"
    known = (*schema.columns, *(offer.partition(":")[2] for offer in offers))
    advice = suggestion(header.stem, known) or f" The columns are: {', '.join(schema.columns)}."
    return f"{quoted(header.text)} is not a known column{' or measurand' if offers else ''}.{advice}"


def _counts_rows(header: Header, cells: list[str]) -> bool:
    if fold(header.text) not in ("", "unnamed0", "no", "index") or header.index:
        return False
    return any(cells == [str(start + at) for at in range(len(cells))] for start in (0, 1))


def _harmless(header: Header, cells: list[str], schema: Schema) -> bool:
    """Leaving the column out cannot change a number: it holds no figures, limits or units."""
    if not header.text or suggestion(header.stem, schema.columns).count("uncertainty"):
        return False
    if _OF_NO_CONSEQUENCE.fullmatch(fold(header.text)):
        return True
    if suggestion(header.stem, schema.columns):
        return False
    return not any(re.match(r"[<>≤≥]|[-+±]?\s*[.,]?\d", cell) or parse_unit(cell[:40]).known for cell in set(cells))
