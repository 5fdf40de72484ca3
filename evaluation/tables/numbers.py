"""Numbers as people type them. The digits are kept, and what is ambiguous is asked, never guessed."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from evaluation.errors import CellError, Question, quoted
from evaluation.tables.grid import Number

LARGEST_EXPONENT = 60
MOST_DIGITS = 40

# What needs no interpretation unless the file writes decimal commas.
PLAIN = re.compile(r"(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,20})?")

_SUPERSCRIPT = re.compile(r"(?<=10)[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "’": "'", "٫": ".", "≤": "<", "≥": ">"})
_DIGITS = r"[.,]?[0-9](?:[0-9.,']| (?=[0-9]{3}(?![0-9])))*"
NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<digits>{_DIGITS})"
    r"(?: ?(?:[eE]|[x×X*·⋅] ?10 ?(?:\^|\*\*|(?=-)) ?)\(?(?P<exponent>[+-]?[0-9]{1,4})\)?)?"
)
_TOKENS = re.compile(_DIGITS)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '])(?:[0-9]{2,3}\1)*[0-9]{3}")
_TWO_POINTS = re.compile(r"\.[0-9]{3}\.")
_OTHER = {".": ",", ",": "."}


def normalise(cell: str) -> str:
    """With ordinary signs and digits, and 10⁻³ as 10^-3."""
    if cell.isascii():
        return cell
    raised = _SUPERSCRIPT.sub(lambda power: "^" + power[0], cell)
    if re.search(r"[0-9][⁰¹²³⁴-⁹½¼¾]", raised):
        raise CellError(f"{quoted(cell)} is not a number. Remove the footnote mark or fraction sign.")
    text = unicodedata.normalize("NFKC", raised).translate(_SIGNS)
    return "".join(str(unicodedata.decimal(char, char)) for char in text)


@dataclass(frozen=True)
class Notation:
    """What a file's numbers show of its decimal mark: `marks` seen as one, `groupers` seen between thousands."""

    marks: frozenset[str] = frozenset()
    groupers: frozenset[str] = frozenset()

    @classmethod
    def of(cls, columns: Iterable[list[str]], stated: str | None = None) -> "Notation":
        if stated:
            return cls(frozenset(stated), frozenset(_OTHER[stated]))
        cells = [cell for column in columns for cell in column if not isinstance(cell, Number)]
        text = "\n".join(cells)
        if "," not in text and not _TWO_POINTS.search(text):
            return cls()
        marks, groupers = set(), set()
        for token in set(_TOKENS.findall(text)):
            if not _EITHER_WAY.fullmatch(token) and (parts := _split(token)):
                marks.add(parts[1])
                groupers |= set(parts[0]) & {".", ","}
        marks |= {_OTHER[grouper] for grouper in groupers}
        return cls(frozenset(marks - {""}), frozenset(groupers))

    @property
    def points_are_decimal(self) -> bool:
        return self.marks != {","} and "." not in self.groupers

    def read(self, cell: str) -> Decimal:
        """A cell that holds one number and nothing else."""
        match = NUMBER.fullmatch(normalise(cell))
        if not match:
            raise not_a_number(cell)
        return self.number(match, cell)

    def number(self, match: re.Match[str], cell: str) -> Decimal:
        """The number that NUMBER matched in `cell`."""
        digits = match["digits"]
        if _EITHER_WAY.fullmatch(digits):
            certain = isinstance(cell, Number) or match["exponent"]
            digits = digits.replace(",", ".") if certain else self._settle(digits, cell)
        elif parts := _split(digits):
            digits = re.sub("[^0-9]", "", parts[0]) + "." + parts[2].replace(" ", "")
        else:
            raise not_a_number(cell)
        if len(digits) > MOST_DIGITS:
            raise CellError(f"{quoted(cell)} has more than {MOST_DIGITS} digits.")
        return in_range(Decimal(f"{match['sign']}{digits}e{match['exponent'] or 0}"), cell)

    def _settle(self, digits: str, cell: str) -> str:
        mark = "," if "," in digits else "."
        as_decimal, as_thousands = digits.replace(",", "."), digits.replace(mark, "")
        if self.marks == {mark} or (mark == "." and self.points_are_decimal):
            return as_decimal
        # People who write decimal commas often type a point by accident, so a point needs more proof.
        if self.marks == {_OTHER[mark]} and (mark == "," or mark in self.groupers):
            return as_thousands
        raise CellError(
            f"{quoted(cell)} is ambiguous: its {'comma' if mark == ',' else 'point'} could be a decimal mark or a "
            f"thousands separator. Write {as_thousands} or {digits}0, or say which decimal mark is used.",
            Question("decimal_mark", "", (".", ",")),
        )


def _split(digits: str) -> tuple[str, str, str] | None:
    """The whole part, decimal mark and fraction of digits that can be read in one way only."""
    if digits.isdigit():
        return digits, "", ""
    if _GROUPED.fullmatch(digits):
        return digits, "", ""
    at = max(digits.rfind("."), digits.rfind(","))
    whole, mark, fraction = digits[:at], digits[at], digits[at + 1 :]
    whole_is_sound = not whole or whole.isdigit() or (_GROUPED.fullmatch(whole) and mark not in whole)
    if at < 0 or not whole_is_sound or not re.fullmatch("(?:[0-9]{3} )*[0-9]*", fraction):
        return None
    return whole, mark, fraction


def in_range(number: Decimal, cell: str) -> Decimal:
    if abs(number.adjusted()) > LARGEST_EXPONENT:
        size = "large" if number.adjusted() > 0 else "small"
        raise CellError(
            f"{quoted(cell)} is too {size}: numbers run from 1e-{LARGEST_EXPONENT} to 1e{LARGEST_EXPONENT}."
        )
    return number


def not_a_number(cell: str) -> CellError:
    if re.fullmatch(r"#[A-Z/0]+[!?]?", cell):
        return CellError(f"The cell holds the spreadsheet error {cell}, not a number.")
    if re.fullmatch(r"[+-]?(nan|inf|infinity|∞)", cell, re.IGNORECASE):
        return CellError(f"{quoted(cell)} is not a finite number. Leave the cell empty if there is no value.")
    return CellError(f"{quoted(cell)} is not a number.")
