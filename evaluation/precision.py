"""Repeatability, reproducibility and Mandel's statistics from replicates (ISO 5725-2)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtri, stdtrit

from evaluation.estimators.algorithm_s import algorithm_s
from evaluation.estimators.anova import Groups, anova
from evaluation.estimators.estimate import Floats, Mask
from evaluation.estimators.mean import mean


@dataclass(frozen=True)
class Precision:
    """`cells` is a row of the precision table. `h` and `k` have NaN where they do not apply."""

    cells: dict[str, float | None]
    h: Floats
    k: Floats


def h_limit(p: int, alpha: float) -> float | None:
    """
    >>> round(h_limit(10, 0.01), 2)
    2.18
    """
    if p < 3:
        return None
    t = float(stdtrit(p - 2, 1 - alpha / 2))
    return (p - 1) * t / math.sqrt(p * (t**2 + p - 2))


def k_limit(p: int, freedom: float, alpha: float) -> float | None:
    """
    >>> round(k_limit(10, 1, 0.01), 2)
    2.32
    """
    return math.sqrt(p / (1 + (p - 1) / float(fdtri(freedom, (p - 1) * freedom, 1 - alpha)))) if p > 1 else None


def precision_of(groups: Groups, valid: Mask) -> Precision | None:
    """From the valid results, against which the others get their h and k too. None without replicates."""
    kept = groups[valid]
    replicated = kept[kept.counts > 1]
    if len(kept) < 2 or not len(replicated):
        return None
    found, centre, freedom = anova(kept), mean(kept.means), float(replicated.counts.mean()) - 1
    cells: dict[str, float | None] = {
        "results": len(kept),
        "s_repeatability": found.s_within,
        "s_between": found.s_between,
        "s_reproducibility": math.hypot(found.s_within, found.s_between),
        "s_robust": algorithm_s(np.sqrt(replicated.variances), freedom),
    }
    for percent in (5, 1):
        cells[f"h_limit_{percent}"] = h_limit(len(kept), percent / 100)
        cells[f"k_limit_{percent}"] = k_limit(len(replicated), freedom, percent / 100)
    h = (groups.means - centre.location) / (centre.scale or np.nan)
    return Precision(cells, h, np.sqrt(groups.variances / (replicated.variances.mean() or np.nan)))
