"""An evaluation as plain rows, which is what charts and documents are made from, in the portal and outside it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from evaluation.engine import Evaluation
from evaluation.presentation import Row, shown_measurand
from evaluation.rounds import Measurand, Round
from evaluation.schemes.options import Options
from evaluation.schemes.presets import Scheme, find_scheme

Key = tuple[str, str]


@dataclass(frozen=True)
class Subject:
    """One measurand with all that is known of it. `row` is its row of the measurands table."""

    definition: Measurand
    row: Row
    round: Round
    number: int

    @cached_property
    def shown(self) -> dict[str, Any]:
        return shown_measurand(self.row, self.definition) | {"number": self.number}

    @cached_property
    def options(self) -> Options:
        return self.round.options_for(self.definition)

    @property
    def scheme(self) -> Scheme:
        return find_scheme(self.round.scheme)


@dataclass(frozen=True)
class Outcome:
    """`round` need not hold its results. In `tables`, None stands for a number that does not apply."""

    round: Round
    tables: Mapping[str, list[dict[str, Any]]]

    @classmethod
    def of(cls, evaluated: Evaluation) -> "Outcome":
        return cls(evaluated.round, {name: records(table) for name, table in evaluated.tables.items()})

    @cached_property
    def subjects(self) -> dict[Key, Subject]:
        pairs = enumerate(zip(self.round.measurands, self.tables["measurands"], strict=True), 1)
        return {measurand.key: Subject(measurand, row, self.round, number) for number, (measurand, row) in pairs}

    @cached_property
    def summaries(self) -> dict[str, Row]:
        """The participants table by code."""
        return {row["participant"]: row for row in self.tables["participants"]}

    @property
    def certifies(self) -> bool:
        return find_scheme(self.round.scheme).certifies

    @property
    def result_count(self) -> int:
        """Of the whole round, whichever scores are at hand."""
        return sum(row["results"] for row in self.tables["measurands"])

    def subject_of(self, row: Row) -> Subject:
        return self.subjects[row["sample"], row["measurand"]]

    def rows_on(self, subject: Subject, table: str) -> list[dict[str, Any]]:
        return [row for row in self.tables[table] if (row["sample"], row["measurand"]) == subject.definition.key]

    def by_measurand(self, table: str) -> Mapping[Key, list[Row]]:
        grouped: dict[Key, list[Row]] = defaultdict(list)
        for row in self.tables[table]:
            grouped[row["sample"], row["measurand"]].append(row)
        return grouped

    def by_participant(self) -> dict[str, list[Row]]:
        """The scores that it holds, in the order of the participants' codes."""
        grouped: dict[str, list[Row]] = {row["participant"]: [] for row in self.tables["participants"]}
        for row in self.tables["scores"]:
            grouped[row["participant"]].append(row)
        return {code: rows for code, rows in grouped.items() if rows}


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    names = list(table.columns)
    return [dict(zip(names, row, strict=True)) for row in zip(*(cells(table[name]) for name in names), strict=True)]


def cells(column: pd.Series) -> list[Any]:
    if column.dtype.kind != "f":
        return column.tolist()
    values = (column.to_numpy() + 0.0).astype(object)  # Adding zero turns -0.0 into 0.0.
    values[column.isna().to_numpy()] = None
    return list(values.tolist())
