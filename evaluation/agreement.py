"""Pairs of participants whose results agree better than independent work would."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import bdtrc

FEWEST_IN_COMMON = 4
# Two errors are alike if their difference is within this share of their sum.
LIKENESS = 0.1
_CHANCE = 2 / math.pi * math.atan(LIKENESS)


@dataclass(frozen=True)
class ClosePair:
    """`chance` bounds the probability that any pair of the round is this close by accident."""

    first: str
    second: str
    common: int
    alike: int
    identical: int
    chance: float


def _rounding_step(values: np.ndarray) -> float:
    """The smallest gap, if ties are too many for one copy to explain them."""
    distinct = np.unique(values)
    return float(np.diff(distinct).min(initial=np.inf)) if len(values) - len(distinct) > max(1, len(values) / 10) else 0


def close_pairs(scores: pd.DataFrame, alpha: float = 0.01) -> list[ClosePair]:
    """From the columns sample, measurand, participant and value of a scores table, the closest pair first.

    Good laboratories agree because their errors are small, so the test asks whether the errors themselves, as
    distances from the median, are alike. For independent normal errors that has a chance of at most 2/π·atan(0.1),
    whatever their size. Errors that are too small to be told apart at the results' rounding are not alike.
    """
    values = (
        scores.dropna(subset="value").groupby(["participant", "sample", "measurand"])["value"].mean().unstack([1, 2])
    )
    codes, size = list(values.index), len(values)
    common, alike, identical = (np.zeros((size, size), np.int32) for _ in range(3))
    for column in values.to_numpy(float).T:
        if len(at := np.flatnonzero(np.isfinite(column))) < 5:
            continue
        errors, pairs = column[at] - np.median(column[at]), np.ix_(at, at)
        differences = np.abs(errors[:, None] - errors)
        sums, step = np.abs(errors[:, None] + errors), _rounding_step(column[at])
        common[pairs] += 1
        alike[pairs] += (differences < LIKENESS * sums) & (step / 2 < LIKENESS * sums)
        identical[pairs] += differences == 0
    tested = np.triu(common >= FEWEST_IN_COMMON, 1)
    rows, columns = np.nonzero(tested & (alike > common / 2))
    counts, hits = common[rows, columns].astype(int), alike[rows, columns].astype(int)
    chances = tested.sum() * bdtrc(hits - 1, counts, _CHANCE)
    found = (
        ClosePair(codes[a], codes[b], int(n), int(k), int(identical[a, b]), float(chance))
        for a, b, n, k, chance in zip(rows, columns, counts, hits, chances, strict=True)
        if chance < alpha
    )
    return sorted(found, key=lambda pair: (pair.chance, -pair.identical))
