"""Excel 97 workbooks, by xlrd."""

import io
from typing import Any

import xlrd

from evaluation.tables.workbooks.cells import Sheets, date_cell, error_cell, number_cell, text_cell


def read_xls(data: bytes, sheets: Sheets) -> None:
    # Ragged, so that one distant cell costs one row.
    options = {"formatting_info": True, "ragged_rows": True, "on_demand": True, "logfile": io.StringIO()}
    book = xlrd.open_workbook(file_contents=data, **options)
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        sheets.limits.check_cells(sum(map(sheet.row_len, range(sheet.nrows))), sheets.name)
        for at in range(0 if sheet.visibility else sheet.nrows):
            sheets.add(sheet.name, at + 1, [_text(book, cell) for cell in sheet.row(at)])
        book.unload_sheet(index)


def _text(book: Any, cell: Any) -> str:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        number_format = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return number_cell(cell.value, (number_format and number_format.format_str) or "")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return date_cell(xlrd.xldate_as_datetime(cell.value, book.datemode))
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    return str(bool(cell.value)).upper() if cell.ctype == xlrd.XL_CELL_BOOLEAN else text_cell(cell.value)
