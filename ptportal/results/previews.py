"""What the reader makes of a preview, laid out for its sender to check."""

import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from evaluation import InputError, Problem
from evaluation.errors import Question
from evaluation.rounds import measurand_label
from evaluation.tables.grid import Answers
from evaluation.tables.results import RESULTS, Reading, results_table
from evaluation.tables.sources import records_table
from evaluation.units import parse_unit
from ptportal.results.entries import read_for, read_for_all, typed_cell
from ptportal.results.grid import HEADINGS
from ptportal.results.models import Preview, Submission
from ptportal.results.queries import remembered_columns
from ptportal.rounds.models import Round
from ptportal.rounds.queries import asked_of, public_measurands

_PLACES = {"value": "value", "unit": "value", "technique": "technique"}
_PLACES |= dict.fromkeys(("uncertainty", "expanded_uncertainty", "coverage_factor"), "uncertainty")


class _Consulted(dict[str, str]):
    """A mapping of headers that notes which of them the file has."""

    def __init__(self, columns: dict[str, str]) -> None:
        super().__init__(columns)
        self.used: dict[str, str] = {}

    def get(self, header: str, default: Any = None) -> Any:
        return self.used.setdefault(header, self[header]) if header in self else default


@dataclass(frozen=True)
class Examination:
    """`reading` is None if the table could not even be laid out. `mapped` holds the answered headers that it has."""

    reading: Reading | None
    problems: list[Problem]
    warnings: list[Problem]
    mapped: dict[str, str]

    @property
    def questions(self) -> list[Question]:
        return list(dict.fromkeys(found.question for found in (*self.problems, *self.warnings) if found.question))[:60]

    def order(self) -> list[int]:
        """The entries worth showing: those with problems, then with warnings, then the other values."""
        if self.reading is None:
            return []
        findings, values, problems = self.reading.table.findings, self.reading.columns["value"], set(self.problems)
        shown = [index for index, value in enumerate(values) if value or findings.get(index)]
        return sorted(shown, key=lambda at: (problems.isdisjoint(findings.get(at, ())), not findings.get(at)))

    def rows(self, indices: Iterable[int]) -> list[dict[str, Any]]:
        problems = set(self.problems)
        return [_row(self.reading, index, problems) for index in indices] if self.reading else []

    def descriptions(self) -> dict[str, Any]:
        """The headings of the columns that say how the results were got, as far as any is filled."""
        names = ("preparation", "sample_mass", "calibration")
        return {name: HEADINGS[name] for name in names if self.reading and any(self.reading.columns[name])}

    def unlisted(self, round: Round) -> list[str]:
        """The preparations and calibrations that will be published as "Other"."""
        found = []
        for column, listed in (("preparation", round.preparations), ("calibration", round.calibrations)):
            known = {"", "other", *(name.casefold() for name in listed)}
            typed = dict.fromkeys(self.reading.columns[column] if self.reading else ())
            found += [name for name in typed if name.casefold() not in known]
        return found

    def unplaced(self, found: list[Problem]) -> list[Problem]:
        placed = {item for items in self.reading.table.findings.values() for item in items} if self.reading else set()
        return [item for item in found if item not in placed]


def examine(preview: Preview) -> Examination:
    round, participation = preview.round, preview.participation
    columns = _Consulted(remembered_columns(round, participation) | preview.answers.get("columns", {}))
    answers = Answers(**preview.answers | {"columns": columns})
    try:
        if preview.way == Submission.Way.FORM:
            table = records_table(json.loads(bytes(preview.content)), "", RESULTS, answers)
        else:
            measurands = asked_of(participation) if participation else public_measurands(round)
            table = results_table(bytes(preview.content), preview.name, answers, measurands)
        reading = read_for(participation, table) if participation else read_for_all(round, table)
    except InputError as error:
        return Examination(None, list(error.problems), [], columns.used)
    return Examination(reading, list(dict.fromkeys(reading.problems)), reading.warnings, columns.used)


def _row(reading: Reading, index: int, problems: set[Problem]) -> dict[str, Any]:
    table = reading.table
    row: dict[str, Any] = {name: cells[index] for name, cells in reading.columns.items()}
    unit = typed_cell(table, index, "unit")
    other_unit = unit if parse_unit(unit) != parse_unit(row["unit"]) else ""
    expanded, factor = table.cell(index, "expanded_uncertainty"), row["coverage_factor"]
    findings = defaultdict(list)
    for found in table.findings.get(index, ()):
        findings[_PLACES.get(found.column, "measurand")].append((found, found in problems))
    return row | {
        "number": table.rows[index],
        "label": measurand_label(row["sample"], row["measurand"]) or table.cell(index, "measurand"),
        "technique": row["technique"] or table.cell(index, "technique"),
        "typed_value": f"{table.cell(index, 'value')} {other_unit}".strip(),
        "typed_uncertainty": table.cell(index, "uncertainty") or (expanded and f"U = {expanded}, k = {factor or '?'}"),
        "findings": dict(findings),
    }
