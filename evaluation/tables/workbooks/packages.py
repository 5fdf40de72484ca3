"""Look through a zipped workbook for what would make it too large, before any of it is parsed."""

import re
from collections.abc import Iterator
from zipfile import ZipFile, ZipInfo

from openpyxl.utils import column_index_from_string

from evaluation.errors import InputError, Problem
from evaluation.tables.limits import ROWS_ABOVE_HEADER, SPREADSHEET_ROWS, Limits

_CHUNK = 1 << 20
_MOST_MEMBERS = 5000
_DIMENSION = re.compile(rb'dimension ref="(?:[A-Z]+\d+:)?([A-Z]{1,3})(\d{1,10})"')
_FAR_COLUMN = re.compile(rb' r="([A-Z]{3})\d')
_ROW_NUMBER = re.compile(rb'row r="(\d{6,10})')
_FORMULA = re.compile(rb"[<:]f[ >]")


def check_package(package: ZipFile, name: str, limits: Limits) -> bool:
    """Raise InputError past a limit. Otherwise say whether any sheet has a formula."""
    members = package.infolist()
    if len(members) > _MOST_MEMBERS or sum(member.file_size for member in members) > limits.unpacked:
        raise InputError(Problem(f"The workbook unpacks to more than {limits.unpacked >> 20} MB.", name))
    rows = cells = formulas = 0
    for member in members:
        path = member.filename.lower()
        if not path.endswith((".xml", ".rels")):
            continue
        if "sheets/" not in path and path != "content.xml":
            # These are held in memory whole.
            if member.file_size > limits.unpacked // (8 if "strings" in path or "calc" in path else 100):
                raise InputError(Problem("The workbook holds too much besides its cells. Save the table as CSV.", name))
            continue
        for chunk in _chunks(package, member):
            if b"<!DOCTYPE" in chunk[:2000]:
                raise ValueError("No spreadsheet program writes a document type.")
            if path == "content.xml":
                rows, cells = rows + chunk.count(b"<table:table-row"), cells + chunk.count(b"<table:table-cell")
            else:
                rows, cells = rows + chunk.count(b"<row"), cells + chunk.count(b"<c ") + chunk.count(b"<c>")
                formulas = formulas or bool(_FORMULA.search(chunk))
                limits.check_extent(*_reach(chunk), name)
            limits.check_rows(rows, name, slack=ROWS_ABOVE_HEADER + 5000 * (path != "content.xml"))
            limits.check_cells(cells, name)
    return bool(formulas)


def _chunks(package: ZipFile, member: ZipInfo) -> Iterator[bytes]:
    with package.open(member) as file:
        while chunk := file.read(_CHUNK):
            yield chunk


def _reach(chunk: bytes) -> tuple[int, int]:
    rows, columns = _ROW_NUMBER.findall(chunk), _FAR_COLUMN.findall(chunk)
    if stated := _DIMENSION.search(chunk, 0, 5000):
        rows.append(stated[2])
        columns.append(stated[1].rjust(3, b" "))
    last_row = max(map(int, rows), default=0)
    last_column = column_index_from_string(max(columns, default=b"A").decode().strip())
    return last_row if last_row <= SPREADSHEET_ROWS else 10**12, last_column
