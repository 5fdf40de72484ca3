"""A spreadsheet's cells as the text that their sender meant."""

import math
import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from evaluation.rounding import as_decimal, plain
from evaluation.tables.grid import Fault, Grid, Number, SheetNumber
from evaluation.tables.limits import Limits
from evaluation.tables.text import visible

UNCOMPUTED = Fault(
    "(formula)",
    "The cell holds a formula with no stored value. Open the file in a spreadsheet program and save it again, "
    "or paste the values.",
)
_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')
_FIXED = re.compile(r"[#,]*(0+)(?:\.(0+))?")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")


def text_cell(text: str) -> str:
    return text if text.isprintable() else _CONTROL.sub(" ", visible(text))


def error_cell(code: str) -> Fault:
    return Fault(code, f"The cell holds the spreadsheet error {code}.")


def date_cell(moment: date | time | timedelta | str) -> Fault:
    text = str(moment.date() if isinstance(moment, datetime) and moment.time() == time() else moment)
    cause = (
        f"The cell holds the date or time {text}: the spreadsheet has probably turned a code or a number into one. "
        "Format the column as text and type it again."
    )
    return Fault(text, cause, is_date=True)


def number_cell(value: float, number_format: str = "") -> str:
    """The whole number, never the rounded one on screen, with any zeros that its format shows.

    >>> number_cell(0.052, "0.0%"), number_cell(12.3, "0.00"), number_cell(12.345, "0.0"), number_cell(1001, "00000")
    ('5.2 %', '12.30', '12.345', '01001')
    """
    if not math.isfinite(value):
        return error_cell("#NUM!")
    per_cent, width, decimals = _format_parts(number_format)
    number = as_decimal(value).scaleb(2 * per_cent)
    if decimals > -int(number.as_tuple().exponent) and number.adjusted() < 15:
        text = f"{number:.{decimals}f}"
    else:
        text = plain(number)
    if per_cent:
        return Number(f"{text} %")
    return Number(text.zfill(width)) if decimals or width > 1 else SheetNumber(text)


@lru_cache(maxsize=512)
def _format_parts(number_format: str) -> tuple[bool, int, int]:
    """Whether it multiplies by 100, and its fewest digits before and after the point."""
    bare = _LITERALS.sub("", number_format).split(";")[0]
    fixed = _FIXED.fullmatch(bare.replace("%", "").strip())
    return "%" in bare, min(len(fixed[1]), 20) if fixed else 0, min(len(fixed[2] or ""), 20) if fixed else 0


class Sheets:
    """Collects a workbook's rows sheet by sheet, within the limits."""

    def __init__(self, name: str, limits: Limits) -> None:
        self.name, self.limits, self._cells = name, limits, 0
        self.grids: dict[str, Grid] = {}

    def add(self, sheet: str, number: int, row: list[str]) -> None:
        self._cells += len(row)
        self.limits.check_cells(self._cells, self.name)
        while row and not row[-1]:
            row.pop()
        if row:
            self.limits.check_extent(number, len(row), self.name)
            if sheet not in self.grids:
                self.grids[sheet] = Grid(self.name, [], [], typed_cells=True)
            self.grids[sheet].rows.append(row)
            self.grids[sheet].numbers.append(number)
