"""The entry form: a row for each measurand and technique, read by the same reader as a file."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from evaluation import Measurand, Technique
from evaluation.rounds import measurand_label
from evaluation.tables.names import technique_label
from evaluation.tables.results import RESULTS
from evaluation.tables.sources import records_table
from evaluation.tables.table import Table

HEADINGS = {
    "replicate": _("Replicate"),
    "value": _("Value"),
    "uncertainty": _("Standard uncertainty"),
    "expanded_uncertainty": _("Expanded uncertainty"),
    "coverage_factor": _("Coverage factor k"),
    "technique": _("Technique"),
    "preparation": _("Sample preparation"),
    "remark": _("Remark"),
}
ALWAYS_SHOWN = ("value", "uncertainty", "technique")
FIELDS = ("sample", "measurand", "unit", *HEADINGS)


@dataclass
class Row:
    cells: dict[str, str]
    problems: dict[str, list[str]] = field(default_factory=dict)

    @property
    def key(self) -> tuple[str, str]:
        return self.cells["sample"], self.cells["measurand"]

    @property
    def label(self) -> str:
        return measurand_label(*self.key)


def _row(cells: Mapping[str, str]) -> Row:
    return Row({name: cells.get(name, "") for name in FIELDS})


@dataclass
class Grid:
    rows: list[Row]
    every_column: bool = False

    @classmethod
    def of(
        cls, measurands: Sequence[Measurand], techniques: Sequence[Technique], results: Iterable[Mapping[str, str]]
    ) -> "Grid":
        """The results given so far, and an empty row for each measurand that has none."""
        labels = {technique.code: technique_label(technique) for technique in techniques}
        given: dict[tuple[str, str], list[Row]] = defaultdict(list)
        for result in results:
            row = _row({**result, "technique": labels.get(result["technique"], result["technique"])})
            given[row.key].append(row)
        rows = []
        for item in measurands:
            rows += given[item.key] or [_row({"sample": item.sample, "measurand": item.name, "unit": item.unit})]
        return cls(rows)

    @classmethod
    def posted(cls, data: QueryDict) -> "Grid":
        count = len(data.getlist("measurand"))
        columns = {name: cells for name in FIELDS if len(cells := data.getlist(name)) == count}
        rows = [_row({name: cells[index] for name, cells in columns.items()}) for index in range(count)]
        return cls(rows, every_column="every_column" in data)

    @property
    def columns(self) -> list[str]:
        used = {name for row in self.rows for name, cell in row.cells.items() if cell}
        return [name for name in HEADINGS if self.every_column or name in ALWAYS_SHOWN or name in used]

    def add_row_below(self, index: int) -> None:
        cells = self.rows[index].cells
        self.rows.insert(index + 1, _row({name: cells[name] for name in ("sample", "measurand", "unit")}))

    def fill(self, column: str, text: str) -> None:
        """Put `text` into the column's empty cells, in the rows that have a value."""
        for row in self.rows:
            if row.cells["value"].strip() and not row.cells[column].strip():
                row.cells[column] = text

    def table(self) -> Table:
        return records_table([row.cells for row in self.rows], "", RESULTS)

    def mark(self, problems: Iterable[tuple[int, str, str]]) -> None:
        """Put each message at its row and column, or at the value if the column is not shown."""
        columns = self.columns
        for index, column, message in problems:
            self.rows[index].problems.setdefault(column if column in columns else "value", []).append(message)
