"""The cells of a result: a value that may be censored or carry its uncertainty and unit."""

import re
from dataclasses import dataclass
from decimal import Decimal

from evaluation.errors import CellError, quoted
from evaluation.observations import ABOVE_RANGE, NOT_DETECTED
from evaluation.tables.numbers import NUMBER, Notation, normalise, not_a_number
from evaluation.units import parse_unit

_LIMIT_NAMES = r"(?:l\.?o\.?[dq]\.?|lld|lor|m?dl|ql|rl|ld|lq|detection limit|limit of (?:detection|quantification))"
_NOT_DETECTED = re.compile(
    rf"(?:n\.? ?d\.?|n/d|b\.?d\.?l\.?|blq|bql|not detected|non-?detect(?:ed)?|(?:<=?|below) ?{_LIMIT_NAMES})",
    re.IGNORECASE,
)
_ABOVE_RANGE = re.compile(r"> ?(?:range|uloq|ul)|over ?range", re.IGNORECASE)
_NOT_MEASURED = re.compile(r"-+|—|n\.? ?a\.?|n/a|n\.?m\.?|not (?:measured|analy[sz]ed|reported)", re.IGNORECASE)
_BOUND = re.compile(r"(<|>|less than|greater than)=? ?", re.IGNORECASE)
_PLUS_MINUS = re.compile(r" ?(?:±|\+/-|\+-) ?")
_COVERAGE = re.compile(r"[ ,;]*\(? ?k ?= ?([0-9]+(?:[.,][0-9]+)?) ?\)?$", re.IGNORECASE)
_RELATIVE = re.compile(r"% ?\(?(?:rel\.?|relative|rsd)\)?|(?:rel\.?|relative|rsd),? ?%", re.IGNORECASE)
LONGEST_CELL = 100


@dataclass(frozen=True)
class Value:
    """`bound` is "<" or ">" before a limit; with no number it is the whole clean value, or "" for none."""

    number: Decimal | None
    bound: str = ""
    unit: str = ""
    uncertainty: str = ""


@dataclass(frozen=True)
class Uncertainty:
    number: Decimal
    unit: str = ""
    coverage: Decimal | None = None


def is_relative(unit: str) -> bool:
    """Whether a unit says outright that it is a percentage of the value."""
    return bool(_RELATIVE.fullmatch(unit))


def read_value(cell: str, notation: Notation, expected_unit: str) -> Value:
    """Read `12,5`, `< 0.23`, `n.d.`, `<LOQ (0.5)`, `5.2 %` or `12.3 ± 0.4 mg/kg`."""
    text = _normalised(cell)
    if not text or _NOT_MEASURED.fullmatch(text):
        return Value(None)
    if _ABOVE_RANGE.fullmatch(text):
        return Value(None, ABOVE_RANGE)
    bound = ""
    if (word := _NOT_DETECTED.match(text)) and not text[word.end() :][:1].isalpha():
        text, bound = text[word.end() :].strip(" (=:<)"), "<"
        if not text:
            return Value(None, NOT_DETECTED)
    elif sign := _BOUND.match(text):
        text, bound = text[sign.end() :], "<" if sign[1].lower() in ("<", "less than") else ">"
    text, *spread = _PLUS_MINUS.split(text, maxsplit=1)
    number, unit = _number_and_unit(text, cell, notation, expected_unit)
    if spread and (bound or not spread[0]):
        raise not_a_number(cell)
    if bound == "<" and number <= 0:
        raise CellError(f"The limit in {quoted(cell)} must be above zero. Write n.d. if there is none.")
    if spread and not unit:
        # In "12.3 ± 0.4 mg/kg" the unit belongs to both; in "12.3 ± 5 %" it does not.
        shared = read_uncertainty(spread[0], notation, expected_unit)
        unit = shared.unit if shared and shared.unit != "%" and not is_relative(shared.unit) else ""
    return Value(number, bound, unit, spread[0] if spread else "")


def read_uncertainty(cell: str, notation: Notation, expected_unit: str) -> Uncertainty | None:
    """Read `0.4`, `± 0,4`, `5 %` or `0.8 (k=2)`."""
    text = _normalised(cell)
    if not text or _NOT_MEASURED.fullmatch(text) or _NOT_DETECTED.fullmatch(text):
        return None
    coverage = None
    if stated := _COVERAGE.search(text):
        text, coverage = text[: stated.start()], read_coverage(stated[1])
    if sign := _PLUS_MINUS.match(text):
        text = text[sign.end() :]
    number, unit = _number_and_unit(text, cell, notation, expected_unit)
    if number < 0:
        raise CellError(f"An uncertainty cannot be negative: {quoted(cell)}.")
    return Uncertainty(number, unit, coverage)


def read_coverage(cell: str) -> Decimal | None:
    if not cell or _NOT_MEASURED.fullmatch(cell):
        return None
    # A coverage factor is never in the thousands, so either mark is a decimal one.
    factor = Notation().read(re.sub(r"^k ?= ?", "", cell, flags=re.IGNORECASE).replace(",", "."))
    if not 1 <= factor <= 20:
        raise CellError(f"{quoted(cell)} is no coverage factor: k lies between 1 and 20, and is usually 2.")
    return factor


def _normalised(cell: str) -> str:
    if len(cell) > LONGEST_CELL:
        raise not_a_number(cell)
    return normalise(cell)


def _number_and_unit(text: str, cell: str, notation: Notation, expected_unit: str) -> tuple[Decimal, str]:
    match = NUMBER.match(text)
    if not match:
        raise not_a_number(cell)
    unit = text[match.end() :].strip()
    is_unit = parse_unit(unit).known or is_relative(unit) or (unit == expected_unit and unit != "1")
    if unit and not is_unit:
        raise not_a_number(cell)
    return notation.number(match, cell), unit
