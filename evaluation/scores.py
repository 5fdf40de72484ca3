"""Performance scores and signals (ISO 13528, section 9). NaN stands for a score that does not apply."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from evaluation.assessment import Assessment
from evaluation.columns import LEVELS
from evaluation.estimators.estimate import Floats
from evaluation.observations import ABOVE, BELOW, DEFAULT_COVERAGE, Texts
from evaluation.quality_limits import quality_limits
from evaluation.rounding import NOISE, exceeds
from evaluation.schemes.presets import Scheme

WARNING_LIMIT, ACTION_LIMIT = 2.0, 3.0
NEGLIGIBLE_UNCERTAINTY = 0.3
SIGNALS = ("acceptable", "warning", "action")
U_LIMITS = (1.64, 1.95, 2.58, 3.29)
U_CLASSES = ("agrees", "probably-agrees", "unclear", "probably-differs", "differs")


@dataclass
class Scores:
    """One measurand's scores by column name. `basis` names the one that decides the signal."""

    signal: Texts
    basis: str = ""
    columns: dict[str, Any] = field(default_factory=dict)
    limits: tuple[float, float] | None = None
    notes: list[str] = field(default_factory=list)


def score(found: Assessment, scheme: Scheme) -> Scores:
    observed, values = found.observations, found.screened.value
    scores = Scores(np.full(len(values), "", dtype=object))
    if found.assigned is None or found.sigma is None:
        return scores
    assigned, sigma, assigned_u = found.assigned.value, found.sigma, found.assigned.uncertainty
    columns = scores.columns

    scores.basis = "z_prime" if _takes_z_prime(found.options.score, assigned_u, sigma) else "z"
    if found.options.score == "z-prime" and assigned_u is None:
        scores.notes.append("z is given in place of z′, as the assigned value has no uncertainty.")
    scale = math.hypot(sigma, assigned_u or 0) if scores.basis == "z_prime" else sigma
    columns[scores.basis] = standardise(values, assigned, scale)
    scores.signal = signals(columns[scores.basis])

    if found.options.score == "z-u":
        _add_z_u(scores, values, assigned, sigma, found.options.quality_limit)
    if scheme.levels:
        _add_levels(scores, values, assigned, sigma, observed.uncertainty)
    columns["pa"] = 100 * standardise(values, assigned, sigma) / ACTION_LIMIT
    if assigned_u is not None:
        columns["zeta"] = standardise(values, assigned, np.hypot(observed.uncertainty, assigned_u))
        columns["en"] = standardise(values, assigned, np.hypot(observed.expanded, DEFAULT_COVERAGE * assigned_u), (1,))
    if assigned:
        columns["ratio"] = values / assigned
        columns["d_percent"] = 100 * (values - assigned) / assigned

    # A limit that rules out the assigned value is a wrong result, although it has no score.
    limit = standardise(observed.value, assigned, sigma)
    too_low = (observed.side == BELOW) & (limit < -ACTION_LIMIT)
    too_high = (observed.side == ABOVE) & (limit > ACTION_LIMIT)
    scores.signal[np.isnan(values) & (too_low | too_high)] = "action"
    return scores


def _add_z_u(scores: Scores, values: Floats, assigned: float, sigma: float, limit: float) -> None:
    lower, upper = quality_limits(sigma / assigned, limit) if assigned > 0 else (0, 0)
    if lower <= 0:
        lower = upper = limit
        scores.notes.append("z_U equals z here: its unequal limits need an assigned value well above zero.")
    z_u = standardise(values, assigned, np.where(values < assigned, lower, upper) * sigma / limit, (limit,))
    scores.basis, scores.limits, scores.columns["z_u"] = "z_u", (lower, upper), z_u
    scores.signal = signals(z_u, limit, limit)


def _add_levels(scores: Scores, values: Floats, assigned: float, sigma: float, uncertainty: Floats) -> None:
    for level in LEVELS:
        combined = np.hypot(level * sigma, uncertainty)
        scores.columns[f"z_k{level}"] = standardise(values, assigned, level * sigma)
        scores.columns[f"u_k{level}"] = np.abs(standardise(values, assigned, combined, U_LIMITS))
    scores.columns["u_class"] = u_classes(scores.columns["u_k1.0"])


def u_classes(scores: Floats) -> Texts:
    """How far each u-score sets its result apart from the assigned value. One on a limit gets the better class.

    >>> u_classes(np.array([1.64, 2.0, 5.0, np.nan])).tolist()
    ['agrees', 'unclear', 'differs', '']
    """
    grade = np.where(np.isnan(scores), len(U_CLASSES), np.searchsorted(U_LIMITS, scores))
    return np.array([*U_CLASSES, ""], dtype=object)[grade]


def _takes_z_prime(option: str, assigned_u: float | None, sigma: float) -> bool:
    if assigned_u is None:
        return False
    return option == "z-prime" or (option == "auto" and bool(exceeds(assigned_u, NEGLIGIBLE_UNCERTAINTY * sigma)))


def standardise(
    values: Floats, assigned: float, scale: Any, limits: tuple[float, ...] = (WARNING_LIMIT, ACTION_LIMIT)
) -> Floats:
    """(x − X)/scale. A score that is on a limit in decimal is exactly on it here too.

    >>> standardise(np.array([10.4, 10.6]), 10, 0.2).tolist()
    [2.0, 3.0]
    """
    scale = np.where(scale > 0, scale, np.nan)
    scores: Floats = (values - assigned) / scale
    noise = np.minimum(NOISE * (np.abs(values) + abs(assigned)) / scale, 1e-3)
    for limit in limits:
        on_limit = np.abs(np.abs(scores) - limit) <= noise
        scores[on_limit] = np.copysign(limit, scores[on_limit])
    return scores


def signals(scores: Floats, warning_limit: float = WARNING_LIMIT, action_limit: float = ACTION_LIMIT) -> Texts:
    size = np.abs(scores)
    grade = np.select([size <= warning_limit, size < action_limit, size >= action_limit], [0, 1, 2], 3)
    return np.array([*SIGNALS, ""], dtype=object)[grade]
