"""Which column a header names."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from evaluation.units import parse_unit

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_TRAILING_UNIT = re.compile(r"(.+?)(?:\s+in\s+|\s*[,/]\s+|\s*,|\s+)(\S+(?: [a-zA-Z]+[-⁻]?[1¹])?)")
_COVERAGE = re.compile(r"\bk\s*=\s*([0-9]+(?:[.,][0-9]+)?)", re.IGNORECASE)

SYNONYMS = {
    "sample": ("sample id", "sample code", "sample name", "test item"),
    "measurand": ("analyte", "element", "parameter", "determinand", "component", "nuclide"),
    "participant": ("participant code", "laboratory", "laboratory code", "lab", "lab code", "lab id"),
    "technique": ("technique code", "method", "method code"),
    "replicate": ("rep", "repeat", "replicate no", "replicate number"),
    "value": ("result", "concentration", "conc", "mass fraction", "content", "measured value"),
    "uncertainty": ("standard uncertainty", "std uncertainty", "unc", "±", "+/-"),
    "expanded_uncertainty": ("expanded unc", "expanded u"),
    "coverage_factor": ("coverage", "coverage factor k"),
    "unit": ("units",),
    "preparation": ("sample preparation", "prep"),
    "remark": ("remarks", "comment", "comments", "note", "notes"),
}


def fold(text: str) -> str:
    """A header without its case, spaces and punctuation."""
    return re.sub(r"[\s_.:*#'\"-]+", "", unicodedata.normalize("NFKC", text).casefold())


@dataclass(frozen=True)
class Header:
    """A header as typed, in its parts: "Uncertainty (mg/kg, k=2)" has a stem, a unit and a coverage factor."""

    text: str
    index: int = 0
    stem: str = ""
    unit: str = ""
    coverage: str = ""

    @classmethod
    def parse(cls, text: str, index: int = 0) -> "Header":
        text = " ".join(text[:300].translate(_FULL_WIDTH).split())
        coverage = _COVERAGE.search(text)
        rest = _COVERAGE.sub("", text)
        notes = [note.strip(" ,;") for note in _BRACKETS.findall(rest)]
        stem = _BRACKETS.sub("", rest).strip(" ,;")
        if (trailing := _TRAILING_UNIT.fullmatch(stem)) and parse_unit(trailing[2]).known:
            stem = trailing[1]
            notes.append(trailing[2])
        unit = " ".join(note.removeprefix("in ") for note in notes if note)
        return cls(text, index, stem, unit, coverage[1].replace(",", ".") if coverage else "")


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table. Only those in `with_units` may name a unit in their header."""

    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    with_units: tuple[str, ...] = ()
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def columns(self) -> tuple[str, ...]:
        return self.required + self.optional

    @cached_property
    def _names(self) -> dict[str, str]:
        names = {
            fold(synonym): column
            for column in self.columns
            for synonym in (*SYNONYMS.get(column, ()), *self.synonyms.get(column, ()))
        }
        return names | {fold(column): column for column in self.columns}

    def column_of(self, header: Header) -> str | None:
        if column := self._names.get(fold(header.text)):
            return column
        column = self._names.get(fold(header.stem))
        if "uncertainty" in self.columns and (header.stem == "u" or (header.stem == "U" and header.coverage)):
            column = "uncertainty"
        if column == "uncertainty" and header.coverage and float(header.coverage) != 1:
            return "expanded_uncertainty"
        return column if column in self.with_units or not header.unit else None

    def header_score(self, row: list[str]) -> int:
        """How much `row` looks like this table's header."""
        return len({self.column_of(Header.parse(cell)) for cell in row[:200] if cell} - {None})
