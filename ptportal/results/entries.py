"""A participant's results once they are read and checked, ready to be stored."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.results import Expectation, Reading, read_results
from evaluation.tables.table import Table
from ptportal.rounds.models import Participation
from ptportal.rounds.queries import public_measurands, techniques_of

CLEAN_COLUMNS = tuple(column for column in RESULT_COLUMNS if column != "participant")
TYPED_COLUMNS = ("value", "uncertainty", "expanded_uncertainty", "unit")
STORED_COLUMNS = (*CLEAN_COLUMNS, *(f"typed_{column}" for column in TYPED_COLUMNS))


@dataclass(frozen=True)
class Original:
    """The file as it was sent."""

    name: str
    data: bytes


@dataclass(frozen=True)
class Entry:
    """`columns` has STORED_COLUMNS. `layout_version` is that of the round against which they were read."""

    columns: dict[str, list[str]]
    layout_version: int
    warnings: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.columns["value"])

    @cached_property
    def result_count(self) -> int:
        return len(set(zip(*(self.columns[name] for name in ("sample", "measurand", "technique")), strict=True)))

    @cached_property
    def digest(self) -> str:
        """SHA-256 of the rows as understood, whatever their order and the way they came."""
        rows = sorted(zip(*(self.columns[name] for name in CLEAN_COLUMNS), strict=True))
        return hashlib.sha256(json.dumps(rows, separators=(",", ":")).encode()).hexdigest()


def read_for(participation: Participation, table: Table) -> Reading:
    """Hold a table against what the participant is asked for. Nothing secret enters the check."""
    round = participation.round
    return read_results(table, Expectation(public_measurands(round), techniques_of(round), participation.code))


def entry_of(reading: Reading, layout_version: int) -> Entry:
    """Raises InputError if any row has a problem."""
    table = reading.table
    table.require_sound()
    given = [index for index, value in enumerate(reading.columns["value"]) if value]
    columns = {name: [reading.columns[name][index] for index in given] for name in CLEAN_COLUMNS}
    for name in TYPED_COLUMNS:
        typed = [_typed(table, index, name) for index in given]
        columns[f"typed_{name}"] = [
            "" if sent == kept else sent for sent, kept in zip(typed, columns[name], strict=True)
        ]
    return Entry(columns, layout_version, [str(warning) for warning in reading.warnings])


def _typed(table: Table, index: int, column: str) -> str:
    cell = str(table.cell(index, column))
    if column == "unit" and not cell and (header := table.header(index, "value")):
        return header.unit
    return cell


def entries_by_participant(results: pd.DataFrame, layout_version: int) -> dict[str, Entry]:
    """The clean results of a whole round, parted by code."""
    rows: dict[str, list[int]] = defaultdict(list)
    for index, code in enumerate(results["participant"].tolist()):
        rows[code].append(index)
    cells = {name: results[name].to_numpy() for name in CLEAN_COLUMNS}
    entries = {}
    for code, chosen in rows.items():
        columns = {
            name: cells[name][chosen].tolist() if name in cells else [""] * len(chosen) for name in STORED_COLUMNS
        }
        entries[code] = Entry(columns, layout_version)
    return entries
