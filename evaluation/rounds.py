"""A round, as the engine takes it. Numbers are decimal text here, so that they keep their digits."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from evaluation.schemes.options import Options, OptionValue
from evaluation.schemes.presets import find_scheme

REFERENCE_STATUSES = ("certified", "stated", "indicative", "informative")
HELD_OUT = "held-out"
DECISION_FLAGS = ("excluded", "blunder", HELD_OUT)
# The remark that marks a data set as revised on request.
REVISED = "revised"

RESULT_KEY = ("sample", "measurand", "participant", "technique")
RESULT_COLUMNS = (
    *RESULT_KEY,
    "replicate",
    "value",
    "uncertainty",
    "expanded_uncertainty",
    "coverage_factor",
    "unit",
    "preparation",
    "sample_mass",
    "calibration",
    "remark",
)
# What participants are told of a measurand, beside its name and unit.
PUBLIC_COLUMNS = ("plausible_min", "plausible_max", "decimals")
STATED_COLUMNS = (
    "reference_value",
    "reference_sd",
    "reference_n",
    "reference_u",
    "reference_status",
    "trend_slope",
    "trend_origin",
    "chosen_value",
    "chosen_u",
    "assigned_reason",
    *PUBLIC_COLUMNS,
)


@dataclass(frozen=True)
class Measurand:
    """One row of `measurands.csv`. `options` holds only what it overrides."""

    name: str
    unit: str
    sample: str = ""
    reference_value: str = ""
    reference_sd: str = ""
    reference_n: str = ""
    reference_u: str = ""
    reference_status: str = ""
    trend_slope: str = ""
    trend_origin: str = ""
    options: Mapping[str, OptionValue] = field(default_factory=dict)
    plausible_min: str = ""
    plausible_max: str = ""
    decimals: str = ""
    assigned_reason: str = ""
    chosen_value: str = ""
    chosen_u: str = ""

    @property
    def key(self) -> tuple[str, str]:
        return self.sample, self.name

    @property
    def label(self) -> str:
        return measurand_label(self.sample, self.name)

    @property
    def states_a_value(self) -> bool:
        """Then the row can be of one sample only."""
        return bool(self.reference_value or self.chosen_value)

    @property
    def reference_uncertainty(self) -> float | None:
        if self.reference_u:
            return float(self.reference_u)
        if self.reference_sd and self.reference_n:
            return float(self.reference_sd) / math.sqrt(float(self.reference_n))
        return None


def measurand_label(sample: str, name: str) -> str:
    return f"{name} in {sample}" if sample else name


@dataclass(frozen=True)
class Technique:
    code: str
    name: str
    abbreviation: str = ""
    group: str = ""


@dataclass(frozen=True)
class Decision:
    """The coordinator's flag on a result. With no technique it covers all the participant's techniques."""

    participant: str
    measurand: str
    flag: str
    reason: str
    technique: str = ""
    sample: str = ""


class ItemReading(NamedTuple):
    """One measurement of a test item. `at` is the item's position in a homogeneity study, or its days in storage."""

    study: str
    sample: str
    measurand: str
    item: str
    replicate: str
    value: str
    at: str = ""


class Term(NamedTuple):
    """One row of `budget.csv`."""

    sample: str
    measurand: str
    term: str
    u_percent: str
    source: str


def no_results() -> pd.DataFrame:
    return pd.DataFrame({column: [] for column in RESULT_COLUMNS}, dtype=object)


@dataclass(frozen=True, eq=False)
class Round:
    """Everything that an evaluation depends on.

    `results` has the text columns RESULT_COLUMNS and a row for each replicate, in the measurand's
    unit. A value is a decimal, `<` or `>` and a decimal, or `n.d.` or `>range` with no limit.
    `warnings` says what the reader passed over.
    """

    code: str
    title: str
    material: str
    scheme: str
    measurands: tuple[Measurand, ...]
    results: pd.DataFrame = field(default_factory=no_results)
    techniques: tuple[Technique, ...] = ()
    decisions: tuple[Decision, ...] = ()
    options: Mapping[str, OptionValue] = field(default_factory=dict)
    source: str = ""
    warnings: tuple[str, ...] = ()
    date: datetime.date | None = None
    homogeneity: tuple[ItemReading, ...] = ()
    stability: tuple[ItemReading, ...] = ()
    budget: tuple[Term, ...] = ()

    def options_for(self, measurand: Measurand) -> Options:
        return find_scheme(self.scheme).options(self.options, measurand.options)
