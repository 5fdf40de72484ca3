"""Read the tables that a coordinator writes: measurands, techniques and decisions."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import replace

from evaluation.errors import CellError, Problem, quoted
from evaluation.rounding import plain
from evaluation.rounds import DECISION_FLAGS, REFERENCE_STATUSES, STATED_COLUMNS, Decision, Measurand, Technique
from evaluation.schemes.groups import WITHOUT_OUTLIERS
from evaluation.schemes.options import OPTION_NAMES, SPANS, OptionValue, parse_option
from evaluation.schemes.presets import Scheme
from evaluation.schemes.sigma import sigma_conflict
from evaluation.tables.headers import Schema
from evaluation.tables.keys import find_measurands
from evaluation.tables.names import LONGEST_CODE, LONGEST_NAME, Names, folded
from evaluation.tables.numbers import Notation
from evaluation.tables.table import Table, one_of, text_of

MEASURANDS = Schema(
    ("measurand", "unit"),
    ("sample", *STATED_COLUMNS, *OPTION_NAMES, "remark"),
    synonyms={
        "reference_value": ("reference", "ref value"),
        "reference_u": ("reference uncertainty", "reference standard uncertainty", "ref u"),
        "reference_sd": ("reference standard deviation", "ref sd"),
    },
)
TECHNIQUES = Schema(("technique", "name"), ("abbreviation", "group", "remark"), synonyms={"technique": ("code",)})
DECISIONS = Schema(("participant", "measurand", "flag", "reason"), ("sample", "technique", "remark"))

LONGEST_REASON = 2000
_REFERENCE_NUMBERS = tuple(column for column in STATED_COLUMNS if column not in ("reference_status", "assigned_reason"))


def read_measurands(table: Table, scheme: Scheme, round_options: Mapping[str, OptionValue]) -> tuple[Measurand, ...]:
    numeric = [column for column in (*_REFERENCE_NUMBERS, *SPANS) if column in table.columns]
    notation = Notation.of((table[column] for column in numeric), table.answers.decimal_mark)
    fields = {
        "name": table.parse("measurand", text_of(LONGEST_NAME, required="measurand"), ""),
        "unit": table.parse("unit", text_of(LONGEST_CODE, required="unit (write 1 for none)"), ""),
        "sample": one_spelling(table.parse("sample", text_of(LONGEST_CODE), "")),
        "assigned_reason": table.parse("assigned_reason", text_of(LONGEST_REASON), ""),
        "reference_status": table.parse("reference_status", one_of(REFERENCE_STATUSES, default=""), ""),
    }
    fields |= {column: table.parse(column, _reference_number(column, notation), "") for column in _REFERENCE_NUMBERS}
    options = {name: table.parse(name, _option(name, notation), None) for name in OPTION_NAMES if name in table.columns}
    measurands = []
    for index in range(len(table)):
        overrides = {name: value for name, values in options.items() if (value := values[index]) is not None}
        measurand = Measurand(**{name: cells[index] for name, cells in fields.items()}, options=overrides)
        if measurand.reference_value and not measurand.reference_status:
            measurand = replace(measurand, reference_status="stated")
        if not table.findings.get(index):
            _check_measurand(table, index, measurand, scheme, round_options)
        measurands.append(measurand)
    keys = (measurand.key if measurand.name else None for measurand in measurands)
    table.reject_repeats(keys, "measurand", lambda at: f"{measurands[at].label} is already in row {{row}}.")
    if not measurands:
        table.problems.append(Problem("The table lists no measurand.", table.name))
    table.require_sound()
    return tuple(measurands)


def _check_measurand(
    table: Table, index: int, measurand: Measurand, scheme: Scheme, round_options: Mapping[str, OptionValue]
) -> None:
    described = measurand.reference_sd or measurand.reference_u or measurand.reference_status in ("certified", "stated")
    if described and not measurand.reference_value:
        table.reject(index, "reference_value", "The reference value is missing, although the row describes one.")
    if measurand.chosen_u and not measurand.chosen_value:
        table.reject(index, "chosen_value", "The chosen value is missing, although the row gives its uncertainty.")
    if measurand.chosen_value and "assigned_from" in measurand.options:
        table.reject(index, "chosen_value", "Give either a chosen value or assigned_from, not both.")
    if float(measurand.plausible_min or "-inf") >= float(measurand.plausible_max or "inf"):
        table.reject(index, "plausible_max", "The plausible range must end above its start.")
    if conflict := sigma_conflict(scheme.options(round_options, measurand.options), measurand.unit):
        table.reject(index, "unit" if "Horwitz" in conflict else "sigma_rule", conflict)


def _reference_number(column: str, notation: Notation) -> Callable[[str], str]:
    def convert(cell: str) -> str:
        if not cell:
            return ""
        number = notation.read(cell)
        if column == "reference_n":
            if number < 1 or number != number.to_integral_value():
                raise CellError(f"reference_n must be a whole number of at least 1, not {quoted(cell)}.")
            number = number.to_integral_value()
        if column == "decimals":
            if number not in range(13):
                raise CellError(f"decimals must be a whole number from 0 to 12, not {quoted(cell)}.")
            number = number.to_integral_value()
        if column in ("reference_sd", "reference_u", "chosen_u") and number < 0:
            raise CellError(f"{column} cannot be negative.")
        return plain(number)

    return convert


def _option(name: str, notation: Notation) -> Callable[[str], OptionValue | None]:
    return lambda cell: parse_option(name, notation.read(cell) if name in SPANS else cell) if cell else None


def one_spelling(cells: list[str]) -> list[str]:
    """Labels that differ only in case are one label, spelled as it first appears."""
    first: dict[str, str] = {}
    return [first.setdefault(folded(cell), cell) for cell in cells]


def read_techniques(table: Table) -> tuple[Technique, ...]:
    codes = table.parse("technique", text_of(LONGEST_CODE, required="technique code"), "")
    names = table.parse("name", text_of(300, required="name"), "")
    abbreviations = table.parse("abbreviation", text_of(LONGEST_CODE), "")
    groups = one_spelling(table.parse("group", _group, ""))
    keys = (folded(code) or None for code in codes)
    table.reject_repeats(keys, "technique", lambda at: f"The code {quoted(codes[at])} is already in row {{row}}.")
    table.require_sound()
    return tuple(map(Technique, codes, names, abbreviations, groups))


def _group(cell: str) -> str:
    if cell.casefold() == WITHOUT_OUTLIERS:
        raise CellError(f"{quoted(cell)} is the name of a group that the evaluation adds itself.")
    return text_of(LONGEST_CODE)(cell)


def read_decisions(
    table: Table, measurands: Sequence[Measurand], results: Iterable[tuple[str, str, str, str]]
) -> tuple[Decision, ...]:
    """`results` gives each result's sample, measurand, participant and technique: a decision must meet one."""
    subjects = find_measurands(table, measurands)
    wanted = {measurand.key for measurand in subjects if measurand}
    reported: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    participants, techniques = set(), set()
    for sample, name, participant, technique in results:
        participants.add(participant)
        techniques.add(technique)
        if (sample, name) in wanted:
            reported[sample, name][participant].append(technique)
    # Codes are matched over the whole round, or a decision on 1.10 could land on a result by 1.1.
    codes = Names("participant", sorted(participants)), Names("technique", sorted(techniques))
    flags = table.parse("flag", one_of(DECISION_FLAGS), "")
    reasons = table.parse("reason", text_of(LONGEST_REASON, required="reason"), "")
    decisions: list[Decision | None] = []
    for index, measurand in enumerate(subjects):
        target = _target(table, index, measurand, reported[measurand.key], *codes) if measurand else None
        decisions.append(
            Decision(target[0], measurand.name, flags[index], reasons[index], target[1], measurand.sample)
            if measurand and target
            else None
        )
    keys = (item and (item.sample, item.measurand, item.participant, item.technique) for item in decisions)
    table.reject_repeats(keys, "participant", lambda _: "This result already has a decision in row {row}.")
    table.require_sound()
    return tuple(decision for decision in decisions if decision)


def _target(
    table: Table, index: int, measurand: Measurand, reported: dict[str, list[str]], codes: Names, techniques: Names
) -> tuple[str, str] | None:
    typed, typed_technique = table.cell(index, "participant"), table.cell(index, "technique")
    participant = _among(codes, typed, reported)
    if participant is None:
        table.reject(index, "participant", f"Participant {quoted(typed)} has no result for {measurand.label}.")
        return None
    technique = _among(techniques, typed_technique, reported[participant]) if typed_technique else ""
    if technique is None:
        cause = f"Participant {participant} has no result for {measurand.label} by technique {quoted(typed_technique)}."
        table.reject(index, "technique", cause)
        return None
    return participant, technique


def _among(names: Names, typed: str, allowed: Container[str]) -> str | None:
    try:
        return found if (found := names.find(typed)) in allowed else None
    except CellError:
        return None
