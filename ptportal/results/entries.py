"""A participant's results once they are read and checked, ready to be stored."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd

from evaluation import Measurand
from evaluation.rounds import RESULT_COLUMNS
from evaluation.tables.plausibility import warn_of_implausible
from evaluation.tables.results import Expectation, Reading, read_results
from evaluation.tables.table import Table
from ptportal.rounds.models import Item, Participation, Round
from ptportal.rounds.queries import asked_of, public_measurands, techniques_of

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
    return _read(participation.round, table, asked_of(participation), participant=participation.code)


def read_for_all(round: Round, table: Table) -> Reading:
    codes = list(round.participations.values_list("code", flat=True))
    if not round.samples_each:
        return _read(round, table, public_measurands(round), participants=codes)
    # A row may name the sample or the participant's own label for it. The label is what is stored.
    rows = Item.objects.filter(participation__round=round).values_list("participation__code", "sample__name", "label")
    labels = {(code, sample): label for code, sample, label in rows}
    samples, typed = (
        {label: sample for (_code, sample), label in labels.items()},
        [cell.upper() for cell in table["sample"]],
    )
    table.columns["sample"] = [samples.get(label, cell) for label, cell in zip(typed, table["sample"], strict=True)]
    reading = _read(round, table, public_measurands(round), participants=codes)
    columns = reading.columns
    for index, key in enumerate(zip(columns["participant"], list(columns["sample"]), strict=True)):
        columns["sample"][index] = label = labels.get(key, "")
        if all(key) and columns["value"][index] and (not label or (typed[index] in samples and typed[index] != label)):
            table.reject(index, "sample", f"Participant {key[0]} was not given this item.")
    return reading


def _read(round: Round, table: Table, measurands: Sequence[Measurand], **who: Any) -> Reading:
    rules: dict[str, Any] = {"replicates": round.replicates, "technique_required": round.technique_required}
    reading = read_results(table, Expectation(measurands, techniques_of(round), **who, **rules))
    warn_of_implausible(reading, measurands)
    return reading


def entry_of(reading: Reading, layout_version: int) -> Entry:
    """Raises InputError if any row has a problem."""
    reading.table.require_sound()
    given = [index for index, value in enumerate(reading.columns["value"]) if value]
    return Entry(_columns(reading, given), layout_version, [str(warning) for warning in reading.warnings])


def entries_of(reading: Reading, layout_version: int) -> dict[str, Entry]:
    """The same for many participants' rows, parted by code. Warnings may be about others, and so are left out."""
    reading.table.require_sound()
    rows: dict[str, list[int]] = defaultdict(list)
    for index, code in enumerate(reading.columns["participant"]):
        if reading.columns["value"][index]:
            rows[code].append(index)
    return {code: Entry(_columns(reading, given), layout_version) for code, given in rows.items()}


def _columns(reading: Reading, given: list[int]) -> dict[str, list[str]]:
    table = reading.table
    columns = {name: [reading.columns[name][index] for index in given] for name in CLEAN_COLUMNS}
    for name in TYPED_COLUMNS:
        typed = [typed_cell(table, index, name) for index in given]
        columns[f"typed_{name}"] = [
            "" if sent == kept else sent for sent, kept in zip(typed, columns[name], strict=True)
        ]
    return columns


def typed_cell(table: Table, index: int, column: str) -> str:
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
