"""Cells before anything is known about their meaning."""

from dataclasses import dataclass, field
from typing import Literal


class Number(str):
    """A cell that a program stored as a number, so that its decimal point is beyond doubt."""

    __slots__ = ()


@dataclass(frozen=True)
class Grid:
    """`numbers` gives each row's number in its file."""

    name: str
    rows: list[list[str]]
    numbers: list[int]


@dataclass(frozen=True)
class Answers:
    """What the sender has said to settle a file's ambiguities.

    `columns` maps a header to a column name, or to "" to leave it out. With `exact_names`, a name
    that matches to the letter is never questioned.
    """

    decimal_mark: Literal[".", ","] | None = None
    columns: dict[str, str] = field(default_factory=dict)
    measurands: dict[str, str] = field(default_factory=dict)
    exact_names: bool = False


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
