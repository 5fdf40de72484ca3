"""Pick the sheet that holds the table."""

import io
from collections.abc import Callable
from zipfile import ZipFile

from evaluation.errors import InputError, Problem, Question, quoted
from evaluation.tables.grid import Grid
from evaluation.tables.limits import ROWS_ABOVE_HEADER, Limits
from evaluation.tables.workbooks.cells import Sheets
from evaluation.tables.workbooks.ods import read_ods
from evaluation.tables.workbooks.packages import check_package
from evaluation.tables.workbooks.xls import read_xls
from evaluation.tables.workbooks.xlsx import read_xlsx


def workbook_grid(
    data: bytes, name: str, header_score: Callable[[list[str]], int], chosen: str | None, limits: Limits
) -> Grid:
    """The one visible sheet with a fitting header. If there are several, the sender must choose."""
    grids = _read(data, Sheets(name, limits))
    if chosen in grids:
        return grids[chosen]
    scores = {title: max(map(header_score, grid.rows[:ROWS_ABOVE_HEADER])) for title, grid in grids.items()}
    fitting = [title for title, score in scores.items() if score >= 2] or list(grids)
    if len(fitting) > 1:
        cause = f"Several sheets could hold the table: {', '.join(map(quoted, fitting[:10]))}. Choose one."
        raise InputError(Problem(cause, name, question=Question("sheet", "", tuple(fitting))))
    return grids[fitting[0]] if fitting else Grid(name, [], [])


def _read(data: bytes, sheets: Sheets) -> dict[str, Grid]:
    try:
        if not data.startswith(b"PK"):
            read_xls(data, sheets)
            return sheets.grids
        with ZipFile(io.BytesIO(data)) as package:
            has_formulas = check_package(package, sheets.name, sheets.limits)
            if "content.xml" in package.namelist():
                read_ods(package, sheets)
            else:
                read_xlsx(data, sheets, has_formulas)
    except InputError:
        raise
    except Exception as error:  # A damaged file makes the parsers raise nearly anything.
        cause = (
            "This is not a readable xlsx, xls or ods workbook. It may be damaged, protected by a password, or another "
            "kind of file. Save it again as xlsx or CSV."
        )
        raise InputError(Problem(cause, sheets.name)) from error
    return sheets.grids
