"""Tables with measurands, replicates or samples across the columns, unfolded to one value a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations

from evaluation.errors import InputError, quoted
from evaluation.rounds import Measurand
from evaluation.tables.grid import Answers
from evaluation.tables.headers import Header, Schema, fold
from evaluation.tables.layout import Body, answered_column, name_columns
from evaluation.tables.limits import Limits
from evaluation.tables.names import Names, measurand_names
from evaluation.tables.table import Table
from evaluation.units import parse_unit

_COMPANIONS = ("uncertainty", "expanded_uncertainty", "coverage_factor", "unit", "technique", "preparation", "remark")
_NUMBERED = re.compile(r"(.*?)[\s_#.-]*(?:no\.?\s*)?([0-9]{1,3})")
_REPLICATE_WORDS = {"", "r", "x", "rep", "replicate", "repeat", "run", "reading", "measurement", "determination"}
_DERIVED = {"mean", "average", "avg", "median", "sd", "stdev", "stddev", "standarddeviation", "rsd", "cv", "n"}


@dataclass
class _Group:
    """One column of values, what its header says of them, and the columns that belong to it alone."""

    keys: dict[str, str]
    columns: dict[str, Header] = field(default_factory=dict)


class Spread:
    """Knows which headers name a measurand, a replicate or a sample, in place of a column."""

    def __init__(self, schema: Schema, answers: Answers, measurands: Sequence[Measurand]) -> None:
        self.schema, self.answers = schema, answers
        self.measurands = measurand_names(dict.fromkeys(item.name for item in measurands))
        self.samples = Names("sample", {item.sample for item in measurands} - {""})

    def header_score(self, row: list[str]) -> int:
        headers = [Header.parse(cell) for cell in row[:200] if cell]
        answered = {answered_column(header, self.answers) for header in headers}
        named = ({self.schema.column_of(header) for header in headers} | answered) - {None, ""}
        if "value" in named:
            return len(named) + 2 * ("measurand" in named)
        # A row of results may hold a measurand's name and some whole numbers, but names no column.
        across = {found.stem for found in headers if self._measurand_keys(found)}
        if named or len(across) > 1:
            return len(named) + len(across) + ("measurand" in named)
        return len(across)

    def table(self, body: Body, limits: Limits) -> Table:
        named = {self._column(header) for header in body.headers}
        by_measurand = "measurand" not in named
        if "value" in named and not (by_measurand and len(self._groups(body, True)) > 1):
            return name_columns(body, self.schema, self.answers, lenient=True)
        groups = self._groups(body, by_measurand)
        offers = [f"value:{name}" for name in self.measurands.known] if by_measurand else []
        if not groups:
            return name_columns(body, self.schema, self.answers, lenient=True, offers=offers)
        body = _with_units_from_first_row(body, groups)
        return _unfold(body, self._shared(body, groups, offers), groups, limits)

    def _column(self, header: Header) -> str | None:
        answered = answered_column(header, self.answers)
        return self.schema.column_of(header) if answered is None else answered

    def _groups(self, body: Body, by_measurand: bool) -> list[_Group]:
        find = self._measurand_keys if by_measurand else self._replicate_keys
        keyed = {header.index: keys for header in body.headers if (keys := find(header))}
        groups = [_Group(keys, {"value": body.headers[index]}) for index, keys in keyed.items()]
        rest = [header for header in body.headers if header.index not in keyed]
        plain = [self._column(header) for header in rest]
        for header, named in zip(rest, plain, strict=True):
            before = [group for group in groups if group.columns["value"].index < header.index]
            # An uncertainty is of one measurand. Another column is the row's, unless it is repeated.
            follows = plain.count(named) > 1 or (by_measurand and "uncertainty" in (named or ""))
            if found := self._companion(header, groups):
                column, own, owners = found
            elif named in _COMPANIONS and before and follows:
                column, own, owners = named, header, _same_measurand(before) if by_measurand else before[-1:]
                owners = [group for group in owners if column not in group.columns] or owners
            else:
                continue
            for group in owners:
                if group.columns.setdefault(column, own) != own:
                    cause = f"{quoted(header.text)} is a second {column} for {quoted(group.columns['value'].text)}."
                    raise InputError(body.at_header(header, cause))
        return groups

    def _measurand_keys(self, header: Header) -> dict[str, str] | None:
        if (answered := answered_column(header, self.answers)) is not None:
            return {"measurand": answered.removeprefix("value:")} if answered.startswith("value:") else None
        # In small letters these are not uranium and potassium. U(Fe) and "Fe (u)" are uncertainties.
        if header.stem in ("u", "k") or header.coverage:
            return None
        if self.measurands.candidates(header.text):
            return {"measurand": header.text}
        note = header.unit.split(",")[0]
        if note and (self._named(note) in _COMPANIONS or (header.stem == "U" and note in self.measurands.known)):
            return None
        if self.measurands.candidates(header.stem):
            return {"measurand": header.stem}
        if (numbered := _NUMBERED.fullmatch(header.stem)) and self.measurands.candidates(numbered[1]):
            # O2 is no second reading of O.
            return (
                None
                if header.stem[len(numbered[1])].isdigit()
                else {"measurand": numbered[1], "replicate": numbered[2]}
            )
        name, _, last = header.stem.replace("_", " ").rpartition(" ")
        return {"measurand": name} if self._named(last) == "value" and self.measurands.candidates(name) else None

    def _replicate_keys(self, header: Header) -> dict[str, str] | None:
        if self._column(header) is not None:
            return None
        name = re.sub(r"(?i)^sample\s+", "", header.stem)
        if sample := next((typed for typed in (header.stem, name) if self.samples.candidates(typed)), None):
            # A bare number could as well count replicates, so it is left for the sender to explain.
            return None if header.stem.isdigit() else {"sample": sample}
        numbered = _NUMBERED.fullmatch(header.stem)
        if numbered and (fold(numbered[1]) in _REPLICATE_WORDS or self._named(numbered[1]) == "value"):
            return {"replicate": numbered[2]}
        return None

    def _named(self, text: str, coverage: str = "") -> str | None:
        return self.schema.column_of(Header(text, stem=text, coverage=coverage))

    def _companion(self, header: Header, groups: list[_Group]) -> tuple[str, Header, list[_Group]] | None:
        """The column, its header without the owner, and its owners, for "Fe unc", "u(Fe)" or "Uncertainty 2"."""
        if answered_column(header, self.answers) is not None:
            return None
        words = f"{header.stem} {header.unit}".replace("_", " ").replace(",", " ").split()[:12]
        for start, end in combinations(range(len(words) + 1), 2):
            if owners := [group for group in groups if " ".join(words[start:end]) in group.keys.values()]:
                others = words[:start] + words[end:]
                what = " ".join(word for word in others if not _is_unit(word))
                column = "expanded_uncertainty" if what == "U" else self._named(what, header.coverage)
                if column and column in _COMPANIONS:
                    return column, replace(header, unit=" ".join(filter(_is_unit, others))), owners
        return None

    def _shared(self, body: Body, groups: list[_Group], offers: list[str]) -> Table:
        """The columns that hold for the whole row."""
        taken = {header.index for group in groups for header in group.columns.values()}
        derived = [header for header in body.headers if header.index not in taken and fold(header.stem) in _DERIVED]
        derived = [header for header in derived if "replicate" in groups[0].keys and self._column(header) is None]
        kept = [header for header in body.headers if header.index not in taken and header not in derived]
        given = {"value", *(key for group in groups for key in group.keys)}
        schema = replace(
            self.schema,
            required=tuple(column for column in self.schema.required if column not in given),
            optional=tuple(column for column in self.schema.optional if column not in given),
        )
        rest = replace(body, headers=kept, cells=[body.cells[header.index] for header in kept])
        table = name_columns(rest, schema, self.answers, lenient=True, offers=offers)
        table.warnings += [body.at_header(header, "This column is computed, not read.") for header in derived]
        return table


def _same_measurand(before: list[_Group]) -> list[_Group]:
    return [group for group in before if group.keys.get("measurand") == before[-1].keys.get("measurand")]


def _with_units_from_first_row(body: Body, groups: list[_Group]) -> Body:
    """Take the row below the header as units, if that is all that it holds under the values."""
    first = [body.cells[group.columns["value"].index][0] for group in groups] if body.rows else []
    has_units = any(first) and all(parse_unit(cell.strip("()[]")).known for cell in first if cell)
    for group in groups:
        for column, header in group.columns.items():
            unit = "" if header.text == group.keys.get("measurand") else header.unit
            if has_units and (column == "value" or "uncertainty" in column):
                unit = body.cells[header.index][0].strip("()[]") or unit
            group.columns[column] = replace(header, unit=unit)
    return replace(body, cells=[cells[1:] for cells in body.cells], rows=body.rows[1:]) if has_units else body


def _is_unit(word: str) -> bool:
    return parse_unit(word).known or word.rstrip(".").lower() in ("rel", "relative", "rsd")


def _unfold(body: Body, shared: Table, groups: list[_Group], limits: Limits) -> Table:
    """An entry for each value, and for each figure that lacks one, so that this is reported."""
    values = [body.cells[group.columns["value"].index] for group in groups]
    figures = [
        [body.cells[header.index] for name, header in group.columns.items() if "uncertainty" in name]
        if "replicate" not in group.keys
        else []
        for group in groups
    ]
    entries = [
        (row, group)
        for row in range(len(body.rows))
        for group, cells, own in zip(groups, values, figures, strict=True)
        if cells[row] or any(column[row] for column in own)
    ]
    limits.check_rows(len(entries), body.name)
    table = replace(shared, columns={}, rows=[body.rows[row] for row, _ in entries])
    for column in {name: None for group in groups for name in (*shared.columns, *group.keys, *group.columns)}:
        cells: list[str] = []
        headers: list[Header | None] = []
        for row, group in entries:
            header = group.columns.get("value" if column in group.keys else column) or shared.headers.get(column)
            cells.append(group.keys.get(column) or (body.cells[header.index][row] if header else ""))
            headers.append(header)
        table.columns[column], table.entry_headers[column] = cells, headers
    return table
