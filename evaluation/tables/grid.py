"""Cells before anything is known about their meaning."""

from dataclasses import dataclass, field
from typing import Literal


class Number(str):
    """A cell that a program stored as a number, so that its decimal point is beyond doubt."""

    __slots__ = ()


class SheetNumber(Number):
    """A spreadsheet's number, which has lost any zeros that were typed before or after it."""

    __slots__ = ()


class Fault(str):
    """A cell whose text is not what its sender meant: an error, a date, or a formula that was never computed."""

    cause: str
    is_date: bool

    def __new__(cls, text: str, cause: str, is_date: bool = False) -> "Fault":
        fault = super().__new__(cls, text)
        fault.cause, fault.is_date = cause, is_date
        return fault


@dataclass(frozen=True)
class Grid:
    """`numbers` gives each row's number in its file."""

    name: str
    rows: list[list[str]]
    numbers: list[int]
    typed_cells: bool = False


@dataclass(frozen=True)
class Answers:
    """What the sender has said to settle a file's ambiguities.

    `columns` maps a header to a column name, to "value:" and a measurand, or to "" to leave it out.
    With `exact_names`, a name
    that matches to the letter is never questioned.
    """

    decimal_mark: Literal[".", ","] | None = None
    columns: dict[str, str] = field(default_factory=dict)
    measurands: dict[str, str] = field(default_factory=dict)
    exact_names: bool = False
    sheet: str | None = None


def cell_reference(column: int, row: int) -> str:
    """A spreadsheet's name for a cell, from a 0-based column.

    >>> cell_reference(27, 7)
    'AB7'
    """
    letters = ""
    while column >= 0:
        column, place = divmod(column, 26)
        letters, column = chr(ord("A") + place) + letters, column - 1
    return f"{letters}{row}"
