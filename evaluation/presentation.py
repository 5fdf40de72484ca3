"""The result tables' figures as people see them, the same on a page and in a document."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from evaluation.certification.rounding import certificate_rounding
from evaluation.columns import LEVEL_SCORES, LEVELS, by_level
from evaluation.rounding import as_decimal, display, display_score, plain, round_at, round_significant
from evaluation.rounds import Measurand, measurand_label
from evaluation.scores import ACTION_LIMIT, U_LIMITS, WARNING_LIMIT

Row = Mapping[str, Any]

SCORE_SYMBOLS = {
    "z": "z",
    "z_prime": "z′",
    "z_u": "zU",
    "zeta": "ζ",
    "ratio": "x/X",
    "en": "En",
    "d_percent": "D %",
    "pa": "PA",
}
SCORE_SYMBOLS |= {f"{score}_k{level}": f"{score} (k\xa0=\xa0{level})" for score in "zu" for level in LEVELS}
_LIMITS = {"en": (1,), "d_percent": (), "pa": (100,), "z_u": (1, 1.5, 2, 2.5, 3)} | dict.fromkeys(
    by_level("u"), U_LIMITS
)
_TWO_DECIMALS = ("en", "z_u", *by_level("u"))
_MOST_TYPED_DIGITS = 8


def shown_measurand(row: Row, definition: Measurand) -> dict[str, Any]:
    """A row of the measurands table with its figures as text. None stands for a figure that does not apply."""
    shown = dict(row) | shown_estimate(row) | {"label": definition.label}
    shown |= {name: _spread(row[name]) for name in ("assigned_u", "sigma_pt", "repeatability_sd")}
    shown |= {name: _fixed(row[name], 3) for name in ("k_lower", "k_upper", "theta0", "theta1")}
    shown["reference_value"], shown["reference_status"] = definition.reference_value, definition.reference_status
    if row["assigned_from"] == "reference":
        shown["assigned"] = definition.reference_value
        shown["assigned_u"] = _as_stated(definition.reference_u, row["assigned_u"])
    elif row["assigned_from"] == "chosen":
        shown["assigned"] = definition.chosen_value
        shown["assigned_u"] = _as_stated(definition.chosen_u, row["assigned_u"])
    elif row["assigned_from"] == "median":
        shown["assigned"] = plain(as_decimal(row["assigned"]))
    else:
        shown["assigned"] = _computed(row["assigned"], row["assigned_u"])
    shown["stated"] = shown["stated_u"] = ""
    if row["expanded_u"]:
        # As the certificate has them, whether certified or for information.
        shown["stated"], shown["stated_u"] = map(plain, certificate_rounding(row["assigned"], row["expanded_u"]))
    return shown


def shown_figures(row: Row) -> dict[str, Any]:
    """A row of any table, with its computed numbers as text."""
    digits = {"mean": 5, "first_mean": 5, "later_mean": 5, "share_percent": 3}
    shown = {
        name: shown_statistic(cell, digits.get(name, 4)) if isinstance(cell, float) else "" if cell is None else cell
        for name, cell in row.items()
    }
    return shown | {"label": measurand_label(row["sample"], row["measurand"])}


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
    shown["sd"] = shown_statistic(row["sd"], 2)
    return shown | {name: shown_score(name, row[name]) for name in SCORE_SYMBOLS}


def scores_in_use(rows: Sequence[Row]) -> dict[str, str]:
    """The names and symbols of the scores to list for these rows: those of their scheme that any of them has."""
    used = {name for name in SCORE_SYMBOLS if any(row[name] not in (None, "") for row in rows)}
    listed = ("z_prime", "z_u", *LEVEL_SCORES) if "z_k1.0" in used else ("z", "z_prime", "z_u", "zeta", "ratio")
    return {name: SCORE_SYMBOLS[name] for name in listed if name in used}


def shown_summary(row: Row) -> dict[str, Any]:
    """A row of the participants table. `levels` has RSZ and SSZ with their verdicts, if the scheme gives them."""
    levels = [
        {
            "level": level,
            "rsz": shown_score("z", rsz),
            "ssz": shown_statistic(ssz),
            "biased": abs(rsz) >= ACTION_LIMIT,
            "scattered": ssz > row["ssz_critical"],
        }
        for level in LEVELS
        if (rsz := row[f"rsz_k{level}"]) is not None and (ssz := row[f"ssz_k{level}"]) is not None
    ]
    return dict(row) | {"levels": levels, "ssz_critical": shown_statistic(row["ssz_critical"])}


def shown_test(row: Row) -> dict[str, Any]:
    flagged = row["detail"].partition(":")[0] or row["flagged"].replace(";", ", ")
    return dict(row) | {name: shown_statistic(row[name]) for name in ("statistic", "limit")} | {"flagged": flagged}


def shown_statistic(value: float | None, digits: int = 4) -> str:
    if value is None:
        return ""
    return plain(round_significant(value, digits)) if not value or 1e-5 < abs(value) < 1e7 else f"{value:.2e}"


def _fixed(value: float | None, decimals: int) -> str:
    return "" if value is None else plain(round_at(value, -decimals))


def _computed(value: float | None, uncertainty: float | None) -> str:
    return "" if value is None else display(value, uncertainty)


def _spread(value: float | None) -> str:
    return _computed(value, value)


def _as_stated(stated: str, in_force: float | None) -> str:
    """A stated uncertainty keeps its digits, unless a budget has widened it."""
    return stated if stated and float(stated) == (in_force or 0) else _spread(in_force)


def _as_typed(text: str) -> str:
    """So many digits come from a division, such as U/k, and not from the participant."""
    if text and len(Decimal(text).as_tuple().digits) > _MOST_TYPED_DIGITS:
        return plain(round_significant(float(text), 3))
    return text


def shown_score(name: str, score: float | None) -> str:
    if score is None:
        return ""
    if abs(score) >= 1e6:
        return f"{score:.1e}"
    if name == "ratio":
        return display_score(score, (), 2) if abs(score) >= 0.1 else plain(round_significant(score, 2))
    return display_score(score, _LIMITS.get(name, (WARNING_LIMIT, ACTION_LIMIT)), 2 if name in _TWO_DECIMALS else 1)


def score_of(row: Row) -> float | None:
    """The score behind a row's signal."""
    return next((row[name] for name in ("z_u", "z_prime", "z") if row[name] is not None), None)
