"""The entry grid: a row for each measurand and technique, with its replicates side by side."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from evaluation import Measurand, Technique
from evaluation.rounds import measurand_label
from evaluation.tables.names import technique_label

HEADINGS = {
    "uncertainty": _("Standard uncertainty"),
    "expanded_uncertainty": _("Expanded uncertainty"),
    "coverage_factor": _("Coverage factor k"),
    "technique": _("Technique"),
    "preparation": _("Sample preparation"),
    "sample_mass": _("Sample mass in g"),
    "calibration": _("Calibration"),
    "remark": _("Remark"),
}
ALWAYS_SHOWN = ("uncertainty", "technique", "preparation")
SHOWN_IN_A_CERTIFICATION = (*ALWAYS_SHOWN, "sample_mass", "calibration")
KEYS = ("sample", "measurand", "unit")
MOST_REPLICATES = 20


@dataclass
class Row:
    """`cells` holds text by column name. The values are `value_1`, `value_2` and so on."""

    cells: dict[str, str]
    problems: dict[str, list[str]] = field(default_factory=dict)

    @property
    def key(self) -> tuple[str, str]:
        return self.cells["sample"], self.cells["measurand"]

    @property
    def label(self) -> str:
        return measurand_label(*self.key)

    @property
    def filled(self) -> list[str]:
        return [name for name, cell in self.cells.items() if name.startswith("value_") and cell.strip()]


@dataclass
class Grid:
    rows: list[Row]
    replicates: int = 1
    every_column: bool = False
    decimal_mark: str = ""

    @classmethod
    def of(cls, techniques: Sequence[Technique], results: Iterable[Mapping[str, str]]) -> "Grid":
        """Stored results. Replicates share a row unless they differ in more than their values."""
        labels = {technique.code: technique_label(technique) for technique in techniques}
        rows: dict[tuple[object, ...], Row] = {}
        counts: Counter[tuple[str, ...]] = Counter()
        for result in results:
            cells = {name: result[name] for name in (*KEYS, *HEADINGS)}
            cells["technique"] = labels.get(cells["technique"], cells["technique"])
            if cells["expanded_uncertainty"] and cells["coverage_factor"]:
                cells["uncertainty"] = ""
            # Each replicate keeps a column of its own, also where one result takes several rows.
            counts[key := (cells["sample"], cells["measurand"], cells["technique"])] += 1
            line, place = divmod(counts[key] - 1, MOST_REPLICATES)
            rows.setdefault((*cells.values(), line), Row(cells)).cells[f"value_{place + 1}"] = result["value"]
        return cls(list(rows.values()), min(max(counts.values(), default=1), MOST_REPLICATES))

    @classmethod
    def posted(cls, data: QueryDict) -> "Grid":
        count = len(data.getlist("measurand"))
        values = [name for number in range(1, MOST_REPLICATES + 1) if (name := f"value_{number}") in data]
        columns = {name: data.getlist(name) for name in (*KEYS, *values, *HEADINGS)}
        columns = {name: cells if len(cells) == count else [""] * count for name, cells in columns.items()}
        rows = [
            Row({name: cells[index].replace("\0", "") for name, cells in columns.items()}) for index in range(count)
        ]
        mark = data.get("decimal_mark", "")
        return cls(rows, max(len(values), 1), "every_column" in data, mark if mark in (".", ",") else "")

    @classmethod
    def saved(cls, stored: Mapping[str, Any]) -> "Grid":
        return cls(**{**stored, "rows": [Row(cells) for cells in stored["rows"]]})

    def to_save(self) -> dict[str, Any]:
        return vars(self) | {"rows": [row.cells for row in self.rows]}

    def completed(self, measurands: Sequence[Measurand], replicates: int | None) -> "Grid":
        """In the round's order, with an empty row for each measurand that has none."""
        places = {measurand.key: at for at, measurand in enumerate(measurands)}
        self.rows = [row for row in self.rows if row.filled or row.key in places]
        present = {row.key for row in self.rows}
        self.rows += [_empty_row(item.sample, item.name, item.unit) for item in measurands if item.key not in present]
        self.rows.sort(key=lambda row: places.get(row.key, -1))
        self.replicates = max(self.replicates, replicates or 1)
        return self

    def columns(self, certifies: bool) -> dict[str, Any]:
        """The heading of each column that is shown."""
        used = {name for row in self.rows for name, cell in row.cells.items() if cell}
        values = {
            f"value_{number}": _("Value %d") % number if self.replicates > 1 else _("Value")
            for number in range(1, self.replicates + 1)
        }
        used.update(SHOWN_IN_A_CERTIFICATION if certifies else ALWAYS_SHOWN)
        shown = (name for name in HEADINGS if self.every_column or name in used)
        return values | {name: HEADINGS[name] for name in shown}

    def add_row_below(self, index: int) -> None:
        if 0 <= index < len(self.rows):
            self.rows.insert(index + 1, _empty_row(*(self.rows[index].cells[name] for name in KEYS)))

    def fill(self, column: str, text: str, ticked: Iterable[int]) -> None:
        """Put `text` into the ticked rows or, with none ticked, into those with a value that lack it."""
        chosen = [self.rows[index] for index in ticked if 0 <= index < len(self.rows)]
        for row in chosen or [row for row in self.rows if row.filled and not row.cells[column].strip()]:
            row.cells[column] = text.strip() or row.cells[column]

    def records(self) -> list[tuple[Row, str, dict[str, str]]]:
        """A row of `results.csv` for each value, with the row and the column that it comes from."""
        records = []

        for row in self.rows:
            shared = {name: row.cells[name] for name in (*KEYS, *HEADINGS)}
            has_figure = shared["uncertainty"].strip() or shared["expanded_uncertainty"].strip()
            for column in row.filled or (["value_1"] if has_figure else []):
                replicate = column.removeprefix("value_") if self.replicates > 1 else ""

                records.append((row, column, shared | {"value": row.cells.get(column, ""), "replicate": replicate}))
        return records


def _empty_row(*keys: str) -> Row:
    return Row(dict(zip(KEYS, keys, strict=True)) | dict.fromkeys(HEADINGS, ""))
