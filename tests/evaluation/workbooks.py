"""Workbooks in each format, written by other libraries than those that read them."""

import io
from dataclasses import dataclass
from datetime import date

import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P


@dataclass
class PerCent:
    share: float


@dataclass
class Padded:
    """A number shown with two decimals."""

    number: float


class DivisionByZero:
    pass


def xlsx(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"strings_to_formulas": False, "default_date_format": "d-mmm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    if isinstance(cell, PerCent):
                        sheet.write(r, c, cell.share, book.add_format({"num_format": "0.0%"}))
                    elif isinstance(cell, Padded):
                        sheet.write(r, c, cell.number, book.add_format({"num_format": "0.00"}))
                    elif cell is DivisionByZero:
                        sheet.write_formula(r, c, "=1/0", None, "#DIV/0!")
                    else:
                        sheet.write(r, c, cell)
    return file.getvalue()


def xls(*sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"Sheet{number}")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, PerCent):
                    sheet.write(r, c, cell.share, xlwt.easyxf(num_format_str="0.0%"))
                elif isinstance(cell, Padded):
                    sheet.write(r, c, cell.number, xlwt.easyxf(num_format_str="0.00"))
                elif isinstance(cell, date):
                    sheet.write(r, c, cell, xlwt.easyxf(num_format_str="D-MMM"))
                elif cell is DivisionByZero:
                    sheet.row(r).set_cell_error(c, "#DIV/0!")
                else:
                    sheet.write(r, c, cell)
    book.save(file)
    return file.getvalue()


def _ods_cell(cell):

    shown, attributes = str(cell), {"valuetype": "string"}
    if isinstance(cell, PerCent):
        shown, attributes = f"{cell.share:.1%}", {"valuetype": "percentage", "value": cell.share}
    elif isinstance(cell, Padded):
        shown, attributes = f"{cell.number:.2f}".replace(".", ","), {"valuetype": "float", "value": cell.number}
    elif isinstance(cell, date):
        attributes = {"valuetype": "date", "datevalue": cell}
    elif cell is DivisionByZero:
        shown, attributes = "#DIV/0!", {"valuetype": "float", "value": 0, "formula": "of:=1/0"}
    elif isinstance(cell, int | float):
        shown, attributes = f"{cell:g}", {"valuetype": "float", "value": cell}
    element = TableCell(**attributes)
    element.addElement(P(text=shown))
    return element


def ods(*sheets):
    """A dict stands for a cell with just these attributes."""
    book, file = OpenDocumentSpreadsheet(), io.BytesIO()
    for number, rows in enumerate(sheets, 1):
        sheet = Table(name=f"Sheet{number}")
        for row in rows:
            sheet.addElement(line := TableRow())
            for cell in row:
                line.addElement(TableCell(**cell) if isinstance(cell, dict) else _ods_cell(cell))
        # As LibreOffice ends a sheet.
        sheet.addElement(line := TableRow(numberrowsrepeated=1_048_000))
        line.addElement(TableCell(numbercolumnsrepeated=16_384))
        book.spreadsheet.addElement(sheet)
    book.save(file)
    return file.getvalue()


FORMATS = {"xlsx": xlsx, "xls": xls, "ods": ods}
