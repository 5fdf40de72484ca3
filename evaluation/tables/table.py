"""A table of named text columns that knows where each cell came from, and collects its problems."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from evaluation.errors import CellError, InputError, Problem, Question, quoted
from evaluation.tables.grid import Answers, Fault, cell_reference
from evaluation.tables.headers import Header

T = TypeVar("T")

MOST_PROBLEMS = 1000
_MAY_BE_A_DATE = ("remark", "reason", "source")


@dataclass
class Table:
    """`rows` holds each entry's row number. `findings` gives an entry's problems and warnings by its index."""

    name: str
    columns: dict[str, list[str]]
    rows: list[int]
    answers: Answers = field(default_factory=Answers)
    headers: dict[str, Header] = field(default_factory=dict)
    # Where a wide table was unfolded, each entry has its own headers.
    entry_headers: dict[str, list[Header | None]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    findings: dict[int, list[Problem]] = field(default_factory=lambda: defaultdict(list))

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, column: str) -> list[str]:
        """A column's cells; all empty if the table does not have it."""
        return self.columns[column] if column in self.columns else [""] * len(self)

    def cell(self, index: int, column: str) -> str:
        return self.columns[column][index] if column in self.columns else ""

    def header(self, index: int, column: str) -> Header | None:
        """The header under which this cell stood in its file."""
        return self.entry_headers[column][index] if column in self.entry_headers else self.headers.get(column)

    def locate(self, index: int, column: str, message: str, question: Question | None = None) -> Problem:
        header = self.header(index, column)
        cell = cell_reference(header.index, self.rows[index]) if header else ""
        return Problem(message, self.name, self.rows[index], column, cell, question)

    def reject(self, index: int, column: str, error: CellError | str) -> None:
        if isinstance(cell := self.cell(index, column), Fault):
            if any(found.column == column for found in self.findings[index]):
                return
            error = cell.cause
        problem = self.locate(index, column, str(error), getattr(error, "question", None))
        self.problems.append(problem)
        self.findings[index].append(problem)
        if len(self.problems) >= MOST_PROBLEMS:
            self.problems.append(Problem(f"Reading stopped after {MOST_PROBLEMS} problems.", self.name))
            self.require_sound()

    def reject_faults(self) -> None:
        for column, cells in self.columns.items():
            for index, cell in enumerate(cells):
                if isinstance(cell, Fault) and not (cell.is_date and column in _MAY_BE_A_DATE):
                    self.reject(index, column, cell.cause)

    def warn(self, index: int, column: str, message: str) -> None:
        if len(self.warnings) < MOST_PROBLEMS:
            self.warnings.append(self.locate(index, column, message))
            self.findings[index].append(self.warnings[-1])

    def parse(self, column: str, convert: Callable[[str], T], otherwise: T) -> list[T]:
        """Convert a column, each distinct cell once. A cell that fails is reported and gives `otherwise`."""
        cells = self[column]
        converted: dict[str, T] = {}
        failed: dict[str, CellError] = {}
        for cell in dict.fromkeys(cells):
            try:
                converted[cell] = convert(cell)
            except CellError as error:
                converted[cell], failed[cell] = otherwise, error
                if len(failed) >= MOST_PROBLEMS:
                    break
        if failed:
            for index, cell in enumerate(cells):
                if cell in failed:
                    self.reject(index, column, failed[cell])
        return [converted[cell] for cell in cells]

    def reject_repeats(self, keys: Iterable[object], column: str, describe: Callable[[int], str]) -> None:
        """Report each entry whose key an earlier one has. A key of None is passed over."""
        first: dict[object, int] = {}
        for index, key in enumerate(keys):
            if key is not None and first.setdefault(key, index) != index:
                self.reject(index, column, describe(index).replace("{row}", str(self.rows[first[key]])))

    def require_sound(self) -> None:
        if self.problems:
            raise InputError(sorted(dict.fromkeys(self.problems), key=lambda problem: problem.row or 0))


def text_of(limit: int, required: str = "") -> Callable[[str], str]:
    """A converter for free text of up to `limit` characters. `required` names what may not be missing."""

    def convert(cell: str) -> str:
        if required and not cell:
            raise CellError(f"The {required} is missing.")
        if len(cell) > limit:
            raise CellError(f"{quoted(cell)} is longer than {limit} characters.")
        return str(cell)

    return convert


def one_of(choices: Sequence[str], default: str | None = None) -> Callable[[str], str]:
    def convert(cell: str) -> str:
        if not cell and default is not None:
            return default
        if (choice := unicodedata.normalize("NFKC", cell).lower()) not in choices:
            raise CellError(f"{quoted(cell)} is not one of: {', '.join(choices)}.")
        return choice

    return convert


def clean_table(name: str, records: Sequence[Mapping[str, str]]) -> Table:
    """A table from rows of text that this reader has produced before."""
    names = dict.fromkeys(column for record in records for column in record)
    columns = {column: [record.get(column, "") for record in records] for column in names}
    return Table(name, columns, list(range(1, len(records) + 1)), Answers(decimal_mark=".", exact_names=True))
