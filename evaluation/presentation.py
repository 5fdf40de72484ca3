"""The result tables' figures as people see them, the same on a page and in a document."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from evaluation.rounding import as_decimal, display, display_score, plain, round_significant
from evaluation.rounds import Measurand, measurand_label

Row = Mapping[str, Any]

SCORE_SYMBOLS = {"z": "z", "z_prime": "z′", "zeta": "ζ", "ratio": "x/X"}
_MOST_TYPED_DIGITS = 8


def shown_measurand(row: Row, definition: Measurand) -> dict[str, Any]:
    """A row of the measurands table with its figures as text. None stands for a figure that does not apply."""
    shown = dict(row) | shown_estimate(row) | {"label": definition.label}
    shown |= {name: _spread(row[name]) for name in ("assigned_u", "sigma_pt", "repeatability_sd")}
    shown["reference_value"], shown["reference_status"] = definition.reference_value, definition.reference_status
    if row["assigned_from"] == "reference":
        shown["assigned"] = definition.reference_value
        shown["assigned_u"] = definition.reference_u or shown["assigned_u"]
    elif row["assigned_from"] == "median":
        shown["assigned"] = plain(as_decimal(row["assigned"]))
    else:
        shown["assigned"] = _computed(row["assigned"], row["assigned_u"])
    return shown


def shown_estimate(row: Row) -> dict[str, str]:
    return {
        "consensus": _computed(row["consensus"], row["consensus_u"]),
        "consensus_sd": _spread(row["consensus_sd"]),
        "consensus_u": _spread(row["consensus_u"]),
    }


def shown_result(row: Row) -> dict[str, Any]:
    """A row of the scores table with its figures as text."""
    shown = dict(row) | {"label": measurand_label(row["sample"], row["measurand"]), "value": row["reported"]}
    shown["uncertainty"] = _as_typed(row["reported_uncertainty"])
    return shown | {name: _score(name, row[name]) for name in SCORE_SYMBOLS}


def scores_in_use(rows: Iterable[Row]) -> dict[str, str]:
    """The names and symbols of the scores that any of these rows has."""
    used = {name for row in rows for name in SCORE_SYMBOLS if row[name] not in (None, "")}
    return {name: symbol for name, symbol in SCORE_SYMBOLS.items() if name in used}


def _computed(value: float | None, uncertainty: float | None) -> str:
    return "" if value is None else display(value, uncertainty)


def _spread(value: float | None) -> str:
    return _computed(value, value)


def _as_typed(text: str) -> str:
    """So many digits come from a division, such as U/k, and not from the participant."""
    if text and len(Decimal(text).as_tuple().digits) > _MOST_TYPED_DIGITS:
        return plain(round_significant(float(text), 3))
    return text


def _score(name: str, score: float | None) -> str:
    if score is None:
        return ""
    if abs(score) >= 1e6:
        return f"{score:.1e}"
    if name == "ratio":
        return display_score(score, (), 2) if abs(score) >= 0.1 else plain(round_significant(score, 2))
    return display_score(score)
