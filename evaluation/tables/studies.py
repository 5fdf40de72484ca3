"""Read homogeneity and stability readings, and entered terms of an uncertainty budget."""

from collections import Counter
from collections.abc import Sequence

from evaluation.errors import CellError, quoted
from evaluation.rounding import plain
from evaluation.rounds import ItemReading, Measurand, Term
from evaluation.tables.definitions import LONGEST_REASON, one_spelling
from evaluation.tables.headers import Schema
from evaluation.tables.keys import find_measurands
from evaluation.tables.names import LONGEST_CODE, LONGEST_NAME, folded
from evaluation.tables.numbers import Notation
from evaluation.tables.results import read_figures, replicate_label
from evaluation.tables.table import Table, text_of

# For each kind of study, the column that `ItemReading.at` comes from.
AXES = {"homogeneity": "position", "stability": "days"}
_SYNONYMS = {
    "item": ("bottle", "item no", "item number", "bottle no", "disc", "vial"),
    "days": ("day",),
    "value": ("reading",),
}
STUDIES = {
    kind: Schema(
        ("measurand", "item", "value"), ("sample", "study", "replicate", axis, "unit", "remark"), ("value",), _SYNONYMS
    )
    for kind, axis in AXES.items()
}
BUDGET = Schema(
    ("measurand", "term", "u_percent"),
    ("source", "sample", "remark"),
    synonyms={"u_percent": ("u %", "u (%)", "u in %")},
)


def read_study(table: Table, kind: str, measurands: Sequence[Measurand], study: str = "") -> tuple[ItemReading, ...]:
    """`study` names the readings that name none. Readings with no replicate label are numbered as they come."""
    subjects, axis = find_measurands(table, measurands), AXES[kind]
    values = read_figures(table, [measurand.unit if measurand else "" for measurand in subjects])["value"]
    notation = Notation.of([table["value"], table[axis]], table.answers.decimal_mark)

    def place(cell: str) -> str:
        if cell and kind == "stability" and notation.read(cell) < 0:
            raise CellError(f"Days cannot be negative: {quoted(cell)}.")
        return plain(notation.read(cell)) if cell else ""

    studies = one_spelling([name or study for name in table.parse("study", text_of(LONGEST_NAME), "")])
    items, places = one_spelling(table.parse("item", replicate_label, "")), table.parse(axis, place, "")
    replicates = table.parse("replicate", replicate_label, "")
    counts: Counter[tuple[object, ...]] = Counter()
    readings: list[ItemReading | None] = []
    for index, measurand in enumerate(subjects):
        if values[index][:1] in ("<", ">", "n"):
            table.reject(index, "value", "A study needs measured values, not limits. Leave this reading out.")
        elif values[index] and not table.cell(index, "item"):
            table.reject(index, "item", "The item is missing.")
        if not measurand or not values[index]:
            readings.append(None)
            continue
        counts[key := (studies[index], measurand.key, items[index], places[index])] += 1
        replicate = replicates[index] or str(counts[key])
        readings.append(
            ItemReading(studies[index], *measurand.key, items[index], replicate, values[index], places[index])
        )
    keys = (reading and reading._replace(value="") for reading in readings)
    table.reject_repeats(keys, "replicate", lambda at: f"This reading of item {items[at]} is already in row {{row}}.")
    table.require_sound()
    return tuple(filter(None, readings))


def read_budget(table: Table, measurands: Sequence[Measurand]) -> tuple[Term, ...]:
    notation = Notation.of([table["u_percent"]], table.answers.decimal_mark)

    def percentage(cell: str) -> str:
        if not cell:
            raise CellError("The uncertainty is missing.")
        number = notation.read(type(cell)(cell.removesuffix("%").strip()) if cell.endswith("%") else cell)
        if not 0 <= number <= 1000:
            raise CellError(f"{quoted(cell)} is not a percentage from 0 to 1000.")
        return plain(number)

    subjects = find_measurands(table, measurands)
    names = table.parse("term", text_of(LONGEST_NAME + LONGEST_CODE, required="term"), "")
    cells = zip(
        subjects,
        names,
        table.parse("u_percent", percentage, ""),
        table.parse("source", text_of(LONGEST_REASON), ""),
        strict=True,
    )
    terms = [
        Term(*measurand.key, name, percent, source) if measurand else None for measurand, name, percent, source in cells
    ]
    keys = (term and (*term[:2], folded(term.term)) for term in terms)
    table.reject_repeats(keys, "term", lambda at: f"The term {quoted(names[at])} is already in row {{row}}.")
    table.require_sound()
    return tuple(filter(None, terms))
