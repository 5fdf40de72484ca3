"""Each result gets at most one hint: the first of the causes here that explains it."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from evaluation.comparison import deciding_score
from evaluation.elements import ELEMENT_SYMBOLS
from evaluation.estimators.estimate import Mask
from evaluation.hints.oxides import MISTAKEN_FOR
from evaluation.rounding import plain, round_significant
from evaluation.rounds import Technique
from evaluation.scores import ACTION_LIMIT, WARNING_LIMIT
from evaluation.units import conversion_power, kindred_units

# A result this near its target once its unit is put right is taken to have been in that unit.
UNIT_TOLERANCE = math.log(3)
FEWEST_FOR_A_FACTOR = 4
FEWEST_IN_A_GROUP = 5
MOST = 0.6
_LN10 = math.log(10)


def add_hints(scores: pd.DataFrame, measurands: pd.DataFrame, techniques: Sequence[Technique]) -> None:
    """Fill the columns `hint` and `hint_detail`. The rows of `scores` are in the order of `measurands`."""
    results = _Results(scores, measurands)
    results.swaps()
    results.unit_slips(tenfold=False)
    for keys in (["participant"], ["participant", "technique"], ["participant", "sample"]):
        if keys[-1] == "participant" or results.frame[keys[-1]].any():
            results.common_factors(keys)
    results.unit_slips(tenfold=True)
    results.oxides()
    results.group_biases(techniques)
    results.uncertainties()
    scores["hint"], scores["hint_detail"] = (pd.Series(cells, dtype=object) for cells in (results.hint, results.detail))


class _Results:
    """`log` is ln(result/target), the target being the assigned value or else the consensus. `width` is σ/target."""

    def __init__(self, scores: pd.DataFrame, measurands: pd.DataFrame) -> None:
        self.scores, self.measurands = scores, measurands
        self.place = place = np.repeat(np.arange(len(measurands)), measurands["results"].to_numpy(dtype=int))
        target = measurands["assigned"].fillna(measurands["consensus"].where(measurands["used"] >= 3)).to_numpy(float)
        self.value, self.target = scores["value"].to_numpy(float), target[place]
        self.sigma = measurands["sigma_pt"].to_numpy(float)[place]
        positive = np.where(self.target > 0, self.target, np.nan)
        self.log, self.width = np.log(np.where(self.value > 0, self.value, np.nan) / positive), self.sigma / positive
        self.z = deciding_score(scores).to_numpy(float)
        self.frame = pd.DataFrame(
            {name: pd.factorize(scores[name])[0] for name in ("participant", "technique", "sample")}
        )
        self.hint, self.detail = (np.full(len(scores), "", dtype=object) for _ in range(2))
        self.open, self.about_ten = np.ones(len(scores), dtype=bool), np.zeros(len(scores), dtype=bool)
        names = [ELEMENT_SYMBOLS.get(name.casefold(), name) for name in measurands["measurand"]]
        self.mistaken = [MISTAKEN_FOR.get(name, ("", math.nan)) for name in names]
        as_meant = self.value / np.array([factor for _, factor in self.mistaken])[place]
        self.fits_oxide = np.abs(as_meant - self.target) <= WARNING_LIMIT * self.sigma

    def give(self, chosen: Mask | np.ndarray, kind: str, detail: object = "") -> None:
        self.hint[chosen], self.detail[chosen], self.open[chosen] = kind, detail, False

    def swaps(self) -> None:
        """Two samples whose results fit each other's assigned values, for most measurands that tell them apart."""
        if not self.frame["sample"].any():
            return
        units = self.measurands["unit"].to_numpy()[self.place]
        rows = self.frame.assign(name=self.scores["measurand"], unit=units, at=range(len(self.z)))[np.isfinite(self.z)]
        signalled = rows[np.abs(self.z[rows["at"]]) >= ACTION_LIMIT].groupby("participant")["sample"].nunique()
        for _, own in rows[rows["participant"].isin(signalled.index[signalled > 1])].groupby("participant"):
            places = own.pivot(index=["name", "unit", "technique"], columns="sample", values="at")
            for pair in combinations(places.columns, 2):
                first, second = places[list(pair)].dropna().to_numpy(dtype=int).T
                self._swap(first, second)

    def _swap(self, first: np.ndarray, second: np.ndarray) -> None:
        apart = np.abs(self.target[first] - self.target[second]) > 4 * np.minimum(self.sigma[first], self.sigma[second])
        first, second = first[apart], second[apart]
        crossed = [
            np.abs(self.value[a] - self.target[b]) / self.sigma[b] for a, b in ((first, second), (second, first))
        ]
        fits = (np.maximum(*crossed) <= ACTION_LIMIT) & self.open[first] & self.open[second]
        fits &= np.abs(self.z[first]) + np.abs(self.z[second]) > crossed[0] + crossed[1] + 2
        if fits.any() and fits.mean() >= MOST:
            for own, other in ((first, second), (second, first)):
                self.give(own, "swap", self.scores["sample"].iloc[other[0]])

    def unit_slips(self, tenfold: bool) -> None:
        """A factor of ten is common in a bad result, so that slip must fit closely and yields to a common factor."""
        units = self.measurands["unit"].to_numpy()[self.place]
        far = (self.open | self.about_ten) & (np.abs(self.log) > 1.5) & ~(np.abs(self.z) <= WARNING_LIMIT)
        for unit in set(units[far]):
            others = {conversion_power(unit, other): other for other in kindred_units(unit)[1:]}
            others = {power: other for power, other in others.items() if (abs(power) == 1) == tenfold}
            at = np.flatnonzero(far & (units == unit))
            if not others:
                continue
            powers = np.array(list(others))
            misses = np.abs(self.log[at, None] - _LN10 * powers)
            close = np.clip(np.nan_to_num(ACTION_LIMIT * self.width[at, None]), 0.2, 0.5)
            fits = misses <= np.where(np.abs(powers) == 1, close, UNIT_TOLERANCE)
            # Where a laboratory has made one slip several times, a result that is poor besides has made it too.
            laboratory = self.frame["participant"].to_numpy()[at]
            repeated = pd.DataFrame(fits).groupby(laboratory).transform("sum").to_numpy()
            usual = (repeated >= 3) & (repeated == repeated.max(axis=1, keepdims=True))
            habit = usual & (np.abs(powers) > 1) & (misses <= 1.3 * _LN10)
            best = np.where(habit.any(axis=1), habit.argmax(axis=1), misses.argmin(axis=1))
            found = (fits | habit)[np.arange(len(at)), best]
            self.give(at[found], "unit", np.array(list(others.values()), dtype=object)[best[found]])

    def common_factors(self, keys: list[str]) -> None:
        """Most of a laboratory's scored results are off by about one factor, which is enough to bring signals."""
        at = np.flatnonzero(self.open & np.isfinite(self.log) & np.isfinite(self.width))
        log, width = self.log[at], self.width[at]
        groups = self.frame.iloc[at].groupby(keys).ngroup().to_numpy()
        sizes = np.bincount(groups)

        def share(chosen: Mask) -> np.ndarray:
            return np.asarray(np.bincount(groups, chosen, len(sizes)) / sizes)[groups]

        centre = pd.Series(log).groupby(groups).median().to_numpy()[groups]
        miss = np.abs(log - centre)
        near = miss <= np.maximum(2.5 * width, np.minimum(0.7 * np.abs(centre), math.log(2)))
        off = np.sign(centre) * log > WARNING_LIMIT * width
        # Oxides have factors of 1.2 to 2.5, which could pass for one.
        found = (
            near & off & (share(near & off) >= MOST) & (np.bincount(groups, near & off)[groups] >= FEWEST_FOR_A_FACTOR)
        )
        found &= share(self.fits_oxide[at]) <= share(miss <= WARNING_LIMIT * width)
        found &= share(np.abs(log) >= ACTION_LIMIT * width) >= 0.25
        words = {
            value: plain(round_significant(math.exp(value), 3 if abs(value) < 0.2 else 2))
            for value in set(centre[found])
        }
        self.give(at[found], "factor", [words[value] for value in centre[found]])
        self.about_ten[at[found]] = np.abs(np.abs(centre[found]) - _LN10) < 0.2

    def oxides(self) -> None:
        at = np.flatnonzero(self.open & self.fits_oxide & (np.abs(self.z) >= ACTION_LIMIT))
        self.give(at, "oxide", [self.mistaken[place][0] for place in self.place[at]])

    def group_biases(self, techniques: Sequence[Technique]) -> None:
        """Nearly all of a technique group lie on one side, and half of it beyond the warning limit."""
        group_of = {technique.code: technique.group for technique in techniques if technique.group}
        numbers, names = pd.factorize(self.scores["technique"].map(group_of))
        at = np.flatnonzero(np.isfinite(self.z) & (numbers >= 0) & (self.scores["flag"] != "blunder").to_numpy())
        z, cell = self.z[at], pd.factorize(self.place[at] * len(names) + numbers[at])[0]
        sizes = np.bincount(cell)[cell]
        for side in (-1, 1):
            signalled = side * z > WARNING_LIMIT
            shared = (np.bincount(cell, side * z > 0)[cell] >= 0.8 * sizes) & (
                np.bincount(cell, signalled)[cell] > sizes / 2
            )
            chosen = at[shared & signalled & (sizes >= FEWEST_IN_A_GROUP) & self.open[at]]
            self.give(chosen, "group", np.asarray(names, dtype=object)[numbers[chosen]])

    def uncertainties(self) -> None:
        fine = self.open & (np.abs(self.z) <= WARNING_LIMIT)
        self.give(fine & (np.abs(self.scores["zeta"].to_numpy(float)) >= ACTION_LIMIT), "uncertainty-small")
        self.give(fine & (self.scores["uncertainty"].to_numpy(float) > 2 * self.sigma), "uncertainty-large")
