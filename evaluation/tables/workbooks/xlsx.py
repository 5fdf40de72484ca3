"""Office Open XML workbooks, by openpyxl."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import repeat
from typing import Any
from zipfile import ZipFile

from openpyxl import load_workbook

from evaluation.tables.workbooks.cells import UNCOMPUTED, Sheets, date_cell, error_cell, number_cell, text_cell


def read_xlsx(data: bytes, sheets: Sheets, has_formulas: bool) -> None:
    with ZipFile(io.BytesIO(data)) as package:
        # A library that writes formulas stores 0 for each, and asks the next program to compute them.
        never_computed = bool(re.search(rb'fullCalcOnLoad="(1|true)"', package.read("xl/workbook.xml")))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        values = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False) if has_formulas else None
        for sheet in values.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sources = _rows(formulas[sheet.title]) if formulas else repeat(())
            for number, (row, source) in enumerate(zip(_rows(sheet), sources, strict=False), 1):
                cells = [_text(cell) for cell in row]
                for at, cell in enumerate(source):
                    if cell.data_type == "f" and _has_no_value(row[at], never_computed):
                        cells[at] = UNCOMPUTED
                sheets.limits.check_extent(number, 0, sheets.name)
                sheets.add(sheet.title, number, cells)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state too small an extent, which would cut the table short.
    return iter(sheet.iter_rows())


def _has_no_value(cell: Any, never_computed: bool) -> bool:
    return cell.data_type == "n" and (cell.value is None or (never_computed and cell.value == 0))


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return error_cell(value) if cell.data_type == "e" else text_cell(value)
    if isinstance(value, date | time | timedelta):
        return date_cell(value)
    return str(value).upper() if isinstance(value, bool) else number_cell(value, cell.number_format or "")
