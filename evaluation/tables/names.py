"""Match typed names and codes to those of a round."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal

from evaluation.elements import ELEMENT_NAMES, ELEMENT_SYMBOLS
from evaluation.errors import CellError, Question, quoted, suggestion
from evaluation.rounds import Technique
from evaluation.tables.table import Table

LONGEST_NAME = 100
LONGEST_CODE = 40

_NUMERIC = re.compile(r"[0-9]{1,20}(?:[.,][0-9]{0,20})?")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    rf"\d{{4}}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{{2,4}}|\d\d?[-. ]+{_MONTH}.*|{_MONTH}[-. ]+\d+", re.IGNORECASE
)


def folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _as_number(code: str) -> Decimal | None:
    return Decimal(code.replace(",", ".")) if _NUMERIC.fullmatch(code) else None


class Names:
    """Finds the one known name that a typed one can mean: by its letters, then its number, then an alias."""

    def __init__(self, kind: str, known: Iterable[str], aliases: Mapping[str, Iterable[str]] | None = None) -> None:
        self.kind, self.known = kind, dict.fromkeys(known)
        self._by_letters: dict[str, list[str]] = defaultdict(list)
        self._by_number: dict[Decimal | None, list[str]] = defaultdict(list)
        self._by_alias: dict[str, list[str]] = defaultdict(list)
        for name in self.known:
            self._by_letters[folded(name)].append(name)
            if (number := _as_number(name)) is not None:
                self._by_number[number].append(name)
            for alias in {folded(alias) for alias in (aliases or {}).get(name, ()) if alias}:
                self._by_alias[alias].append(name)

    @property
    def has_twins(self) -> bool:
        """Whether two codes are the same number, as 1.1 and 1.10 are."""
        return any(len(codes) > 1 for codes in self._by_number.values())

    def with_number(self, typed: str) -> list[str]:
        return self._by_number.get(_as_number(typed), [])

    def candidates(self, typed: str) -> list[str]:
        key = folded(typed)
        by_letters = self._by_letters.get(key) or self._by_letters.get(key.replace(",", "."))
        return by_letters or self._by_number.get(_as_number(key)) or self._by_alias.get(key) or []

    def find(self, typed: str) -> str:
        if typed in self.known:
            return str(typed)
        if not typed:
            raise CellError(f"The {self.kind} is missing.")
        fitting = self.candidates(typed)
        if len(fitting) == 1:
            return fitting[0]
        raise self.ambiguous(typed, fitting) if fitting else self._unknown(typed)

    def ambiguous(self, typed: str, fitting: list[str]) -> CellError:
        question = Question("measurand", str(typed), tuple(fitting)) if self.kind == "measurand" else None
        return CellError(f"{quoted(typed)} could be the {self.kind} {' or '.join(fitting[:8])}. Say which.", question)

    def _unknown(self, typed: str) -> CellError:
        if _DATE.fullmatch(typed):
            return CellError(
                f"{quoted(typed)} is a date, not a {self.kind}: the spreadsheet has probably turned the code into "
                "one. Format the column as text and type the code again."
            )
        advice = suggestion(typed, [*self._by_alias, *self.known])
        if not advice and 0 < len(self.known) <= 25:
            advice = f" Use one of: {', '.join(self.known)}."
        return CellError(f"{quoted(typed)} is not a {self.kind} of this round.{advice}")


def measurand_names(known: Iterable[str]) -> Names:
    """An element is found by its symbol or its English name, whichever the round uses."""
    aliases = {}
    for name in known:
        symbol = ELEMENT_SYMBOLS.get(name.casefold(), name)
        spelled = ELEMENT_NAMES.get(symbol, ())
        aliases[name] = (symbol, *spelled, *(f"{word} ({symbol})" for word in spelled)) if spelled else ()
    return Names("measurand", aliases, aliases)


def technique_label(technique: Technique) -> str:
    return f"{technique.code} {technique.abbreviation or technique.name}"


def technique_names(techniques: Iterable[Technique]) -> Names:
    aliases = {item.code: (item.abbreviation, item.name, technique_label(item)) for item in techniques}
    return Names("technique", aliases, aliases)


def match_measurands(table: Table, names: Names) -> list[str]:
    """The measurand column. "CO" may be Co in capitals, unless the same file also spells Co."""
    spelled = set(table["measurand"])

    def match(typed: str) -> str:
        if table.answers.measurands.get(typed) in names.known:
            return table.answers.measurands[typed]
        fitting = names.candidates(typed)
        one_case = typed in (typed.upper(), typed.lower())
        if len(fitting) > 1 and one_case and not table.answers.exact_names and not spelled.issuperset(fitting):
            raise names.ambiguous(typed, fitting)
        return names.find(typed)

    return table.parse("measurand", match, "")
