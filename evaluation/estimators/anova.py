"""One-way analysis of variance, balanced or not, and the tests on its groups' variances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, fdtri

from evaluation.estimators.estimate import Floats, Mask, Values
from evaluation.rounding import NOISE, exceeds


@dataclass(frozen=True)
class Groups:
    """Each group's size, mean and variance, which is NaN for a single value."""

    counts: np.ndarray
    means: Floats
    variances: Floats

    @classmethod
    def of(cls, groups: Sequence[Values]) -> "Groups":
        counts = np.array([len(group) for group in groups], dtype=int)
        if not len(counts) or not counts.all():
            raise ValueError("At least one group is needed, and each needs a value.")
        values = np.concatenate([np.asarray(group, dtype=float) for group in groups])
        if not np.isfinite(values).all():
            raise ValueError("Every value must be a finite number.")
        return cls.of_runs(values, counts)

    @classmethod
    def of_runs(cls, values: Floats, counts: np.ndarray) -> "Groups":
        """From the groups' values one after another."""
        starts = np.cumsum(counts) - counts
        # About each group's first value, equal values leave no binary noise that could pass for a spread.
        shifted = values - np.repeat(values[starts], counts)
        offsets = np.add.reduceat(shifted, starts) / counts
        squares = np.add.reduceat((shifted - np.repeat(offsets, counts)) ** 2, starts)
        return cls(counts, values[starts] + offsets, squares / np.where(counts > 1, counts - 1, np.nan))

    def __len__(self) -> int:
        return len(self.counts)

    def __getitem__(self, chosen: Mask) -> "Groups":
        return Groups(self.counts[chosen], self.means[chosen], self.variances[chosen])

    @property
    def mean(self) -> float:
        """Of all the values."""
        return float(self.means[0] + np.average(self.means - self.means[0], weights=self.counts))


@dataclass(frozen=True)
class Anova:
    mean: float
    ms_between: float
    ms_within: float
    df_between: int
    df_within: int
    effective_n: float

    @property
    def f(self) -> float | None:
        return self.ms_between / self.ms_within if self.ms_within else None

    def f_limit(self, alpha: float) -> float:
        return float(fdtri(self.df_between, self.df_within, 1 - alpha))

    @property
    def s_within(self) -> float:
        return math.sqrt(self.ms_within)

    @property
    def s_between(self) -> float:
        return math.sqrt(max(self.ms_between - self.ms_within, 0) / self.effective_n)

    @property
    def u_bb_min(self) -> float:
        """The spread between groups that the scatter within them could hide (ISO Guide 35)."""
        return math.sqrt(self.ms_within / self.effective_n) * math.sqrt(math.sqrt(2 / self.df_within))

    @property
    def u_bb(self) -> float:
        return max(self.s_between, self.u_bb_min)


def anova(groups: Groups | Sequence[Values]) -> Anova:
    """It needs two groups, and one with replicates.

    >>> found = anova([[1, 3], [5, 7], [9]])
    >>> found.ms_between, found.ms_within, found.effective_n
    (18.0, 2.0, 1.6)
    """
    groups = groups if isinstance(groups, Groups) else Groups.of(groups)
    counts, size, total = groups.counts, len(groups), int(groups.counts.sum())
    if size < 2 or total == size:
        raise ValueError("An analysis of variance needs two groups, and replicates in at least one.")
    distances = groups.means - groups.mean
    distances[np.abs(distances) <= NOISE * abs(groups.mean)] = 0
    between, within = float(counts @ distances**2), float(np.nansum((counts - 1) * groups.variances))
    effective = (total - float(counts @ counts) / total) / (size - 1)
    return Anova(groups.mean, between / (size - 1), within / (total - size), size - 1, total - size, effective)


@dataclass(frozen=True)
class Finding:
    """`flagged` holds the places of the groups that the test sets apart."""

    statistic: float
    limit: float
    flagged: tuple[int, ...] = ()


def cochran(groups: Groups, alpha: float) -> Finding | None:
    """The largest variance's share of their sum, once only. None unless three groups vary."""
    varied = np.flatnonzero(groups.variances > 0)
    if (k := len(varied)) < 3:
        return None
    variances, freedom = groups.variances[varied], float(groups.counts[varied].mean()) - 1
    share = float(variances.max() / variances.sum())
    limit = 1 / (1 + (k - 1) / float(fdtri(freedom, freedom * (k - 1), 1 - alpha / k)))
    largest = varied[variances >= variances.max() * (1 - 1e-9)]
    return Finding(share, limit, tuple(largest.tolist()) if exceeds(share, limit) else ())


def bartlett(groups: Groups, alpha: float) -> Finding | None:
    """Whether the variances differ. None unless two groups vary."""
    varied = groups[groups.variances > 0]
    if (k := len(varied)) < 2:
        return None
    freedoms = varied.counts - 1
    pooled = np.average(varied.variances, weights=freedoms)
    correction = 1 + ((1 / freedoms).sum() - 1 / freedoms.sum()) / (3 * (k - 1))
    return Finding(float(freedoms @ np.log(pooled / varied.variances) / correction), float(chdtri(k - 1, alpha)))
