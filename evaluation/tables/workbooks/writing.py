"""Write xlsx workbooks in which text stays text."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import xlsxwriter

from evaluation.tables.limits import SPREADSHEET_ROWS

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_SPARE_ROWS = 500


@dataclass(frozen=True)
class Sheet:
    """`choices` gives a column a drop-down. Such a column is formatted as text, so that 1.10 stays 1.10."""

    title: str
    header: Sequence[str]
    rows: Iterable[Iterable[object]]
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    width: int = 16


def workbook_bytes(sheets: Iterable[Sheet]) -> bytes:
    """A table that is too long for one sheet goes on in the next."""
    file = io.BytesIO()
    lists: list[Sequence[str]] = []
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        for sheet in sheets:
            page, number, part = _start(book, sheet, sheet.title), 0, 1
            for row in sheet.rows:
                if (number := number + 1) == SPREADSHEET_ROWS:
                    number, part = 1, part + 1
                    page = _start(book, sheet, f"{sheet.title} {part}")
                for column, cell in enumerate(row):
                    if cell and isinstance(cell, str):
                        page.write_string(number, column, cell)
                    elif isinstance(cell, int | float) and math.isfinite(cell):
                        page.write_number(number, column, cell)
            for column, name in enumerate(sheet.header):
                if listed := sheet.choices.get(name):
                    lists.append(listed)
                    start = sum(map(len, lists[:-1]))
                    source = f"=Lists!$A${start + 1}:$A${start + len(listed)}"
                    rule = {"validate": "list", "source": source, "error_type": "warning"}
                    page.data_validation(1, column, number + _SPARE_ROWS, column, rule)
        if lists:
            page = book.add_worksheet("Lists")
            page.hide()
            for number, choice in enumerate(choice for listed in lists for choice in listed):
                page.write_string(number, 0, choice)
    return file.getvalue()


def _start(book: Any, sheet: Sheet, title: str) -> Any:
    page = book.add_worksheet(title)
    heading, text = book.add_format({"bold": True, "bg_color": "#eef2f5"}), book.add_format({"num_format": "@"})
    page.freeze_panes(1, 0)
    for column, name in enumerate(sheet.header):
        page.set_column(column, column, max(sheet.width, len(name) + 2), text if name in sheet.choices else None)
        page.write_string(0, column, name, heading)
    return page
