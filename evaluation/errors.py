"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

PROBLEMS_IN_MESSAGE = 50


@dataclass(frozen=True)
class Question:
    """An ambiguity that only the sender can settle."""

    kind: Literal["decimal_mark", "column", "measurand", "sheet"]
    subject: str
    choices: tuple[str, ...]


@dataclass(frozen=True)
class Problem:
    """One finding. `row` counts as a spreadsheet does, and `cell` is a reference such as C7."""

    message: str
    file: str = ""
    row: int | None = None
    column: str = ""
    cell: str = ""
    question: Question | None = None

    def __str__(self) -> str:
        column = f"{self.column} (cell {self.cell})" if self.column and self.cell else self.column
        place = [self.file, f"row {self.row}" if self.row else "", column]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(ValueError):
    """The input cannot be used. `problems` holds every cause that was found."""

    def __init__(self, problems: Problem | Iterable[Problem]) -> None:
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:PROBLEMS_IN_MESSAGE]]
        if len(self.problems) > len(lines):
            lines.append(f"... and {len(self.problems) - len(lines)} more problems.")
        return "\n".join(lines)


class CellError(ValueError):
    """One piece of text cannot be used. The caller knows where it stands."""

    def __init__(self, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question


def quoted(text: object) -> str:
    """The sender's text, short enough and safe to print in a message."""
    shown = "".join(char if char.isprintable() else " " for char in str(text)[:61])
    return f'"{shown[:57]}..."' if len(shown) > 60 else f'"{shown}"'


def suggestion(text: str, known: Iterable[str]) -> str:
    """' Did you mean ...?' if one of `known` is near `text`."""
    by_folded = {name.casefold(): name for name in known}
    near = get_close_matches(text[:100].casefold(), by_folded, n=1, cutoff=0.6)
    return f" Did you mean {quoted(by_folded[near[0]])}?" if near else ""
