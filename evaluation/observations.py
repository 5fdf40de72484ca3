"""A round's rows of text, as arrays of results for each measurand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from evaluation.errors import InputError, Problem
from evaluation.estimators.estimate import Floats
from evaluation.ordering import natural_key
from evaluation.rounding import NOISE, as_decimal, plain, round_significant
from evaluation.rounds import Round

Texts = NDArray[np.object_]
Integers = NDArray[np.int64]

BELOW, MEASURED, ABOVE, EITHER = -1, 0, 1, 2
NOT_DETECTED, ABOVE_RANGE = "n.d.", ">range"
DEFAULT_COVERAGE = 2


@dataclass(frozen=True)
class Observations:
    """One measurand's results, ordered by participant and technique. NaN stands for what is missing.

    A censored result has its limit as `value` and its direction as `side`. The last three arrays
    hold the single values, result after result, `counts` for each.
    """

    participant: Texts
    technique: Texts
    reported: Texts
    reported_uncertainty: Texts
    value: Floats
    side: Integers
    uncertainty: Floats
    expanded: Floats
    decision: Texts
    counts: Integers
    singles: Floats
    single_sides: Integers

    def __len__(self) -> int:
        return len(self.value)

    def names(self, places: Iterable[int]) -> list[str]:
        return [result_name(self.participant[at], self.technique[at]) for at in places]


def result_name(participant: str, technique: str) -> str:
    """How the tests table names a result."""
    return f"{participant}/{technique}" if technique else participant


def observe(round: Round) -> Iterator[Observations]:
    """The results of each of the round's measurands in turn. Row order has no effect on them."""
    frame = round.results
    columns = {name: frame[name].to_numpy(dtype=object) for name in frame.columns}
    place = _measurand_places(round, columns["sample"], columns["measurand"])
    participant, technique = _ranks(columns["participant"]), _ranks(columns["technique"])
    singles, sides = split_censored(columns["value"])
    standard, expanded = _floats(columns["uncertainty"]), _floats(columns["expanded_uncertainty"])
    order = np.lexsort((singles, technique, participant, place))
    place, singles, sides = place[order], singles[order], sides[order]
    keys = np.stack((place, participant[order], technique[order]))
    starts = np.flatnonzero(np.diff(keys, prepend=-1).any(axis=0))
    edges = np.append(starts, len(order))
    counts, first = np.diff(edges), order[starts]

    value, side = means(singles, counts), _common_side(sides, starts)
    value[side == EITHER] = np.nan
    reported = columns["value"][first]
    for at in np.flatnonzero(counts > 1):
        reported[at] = _describe_mean(value[at], side[at], columns["value"][order[edges[at] : edges[at + 1]]])
    uncertainty = _stated_means(standard[order], starts)
    expanded = _stated_means(np.where(np.isnan(expanded), DEFAULT_COVERAGE * standard, expanded)[order], starts)
    reported_uncertainty = columns["uncertainty"][first]
    for at in np.flatnonzero(~np.isnan(uncertainty) & (uncertainty != standard[first])):
        rows = order[edges[at] : edges[at + 1]]
        as_typed = columns["uncertainty"][rows[standard[rows] == uncertainty[at]]]
        reported_uncertainty[at] = min(as_typed, default=plain(round_significant(uncertainty[at], 3).normalize()))
    participants, techniques = columns["participant"][first], columns["technique"][first]

    cuts = np.searchsorted(place[starts], np.arange(len(round.measurands) + 1))
    for measurand, (begin, end) in zip(round.measurands, pairwise(cuts), strict=True):
        these, their_singles = slice(begin, end), slice(edges[begin], edges[end])
        yield Observations(
            participants[these],
            techniques[these],
            reported[these],
            reported_uncertainty[these],
            value[these],
            side[these],
            uncertainty[these],
            expanded[these],
            _decisions(round, measurand.key, participants[these], techniques[these]),
            counts[these],
            singles[their_singles],
            sides[their_singles],
        )


def split_censored(texts: Texts) -> tuple[Floats, Integers]:
    """Clean values as numbers or limits, and on which side of its limit each lies."""
    sides = np.zeros(len(texts), dtype=np.int64)
    try:
        return texts.astype(np.float64), sides
    except ValueError:
        numbers = texts.copy()
    for at, text in enumerate(texts.tolist()):
        if text[0] in "<>n":
            sides[at] = ABOVE if text[0] == ">" else BELOW
            numbers[at] = "nan" if text in (NOT_DETECTED, ABOVE_RANGE) else text[1:]
    return numbers.astype(np.float64), sides


def means(singles: Floats, counts: Integers) -> Floats:
    """The mean of each run of single values. Means that are equal in decimal come out equal."""
    if len(counts) == len(singles):
        return singles.copy()
    averaged: Floats = np.add.reduceat(singles, np.cumsum(counts) - counts) / counts
    several = counts > 1
    # What is left when replicates cancel is noise, however many digits it has.
    largest = np.maximum.reduceat(np.abs(singles), np.cumsum(counts) - counts)
    averaged[np.abs(averaged) < NOISE * largest] = 0
    averaged[several] = [float(f"{mean:.15g}") for mean in averaged[several].tolist()]
    return averaged


def _floats(texts: Texts) -> Floats:
    numbers = np.full(len(texts), np.nan)
    given = texts != ""
    numbers[given] = texts[given].astype(np.float64)
    return numbers


def _ranks(codes: Texts) -> Any:
    indices, distinct = pd.factorize(codes)
    ranks = np.empty(len(distinct), dtype=np.int64)
    ranks[sorted(range(len(distinct)), key=lambda at: natural_key(str(distinct[at])))] = np.arange(len(distinct))
    return ranks[indices]


def _measurand_places(round: Round, samples: Texts, names: Texts) -> Integers:
    places = {measurand.key: at for at, measurand in enumerate(round.measurands)}
    try:
        return np.fromiter(map(places.__getitem__, zip(samples, names, strict=True)), np.int64, len(names))
    except KeyError as unknown:
        raise InputError(Problem(f"A result is for {unknown}, which is no sample and measurand here.")) from None


def _stated_means(numbers: Floats, starts: NDArray[np.intp]) -> Floats:
    """A result's uncertainty may stand on any of its replicates' rows, or on all."""
    if len(starts) == len(numbers):
        return numbers
    stated = ~np.isnan(numbers)
    with np.errstate(invalid="ignore"):
        averaged = np.add.reduceat(np.where(stated, numbers, 0), starts) / np.add.reduceat(stated, starts, dtype=int)
    lowest = np.fmin.reduceat(numbers, starts)
    return np.where(lowest == np.fmax.reduceat(numbers, starts), lowest, averaged)


def _common_side(sides: Integers, starts: NDArray[np.intp]) -> Integers:
    """One censored replicate censors the result: only a bound on the mean is known."""
    if len(starts) == len(sides):
        return sides
    lowest, highest = np.minimum.reduceat(sides, starts), np.maximum.reduceat(sides, starts)
    return np.where((lowest == BELOW) & (highest == ABOVE), EITHER, np.sign(lowest + highest))


def _describe_mean(mean: float, side: int, texts: Texts) -> str:
    """A mean of replicates, with at most one digit more than the longest of them."""
    if np.isnan(mean):
        return "; ".join(sorted(set(texts)))
    digits = max(len(text.split("e")[0].replace(".", "").lstrip("<>-0")) for text in texts)
    shown = round_significant(mean, digits + 1)
    if shown == round_significant(mean, max(digits, 1)):
        shown = round_significant(mean, max(digits, 1))
    return {BELOW: "<", ABOVE: ">"}.get(side, "") + plain(shown if mean else as_decimal(0))


def _decisions(round: Round, key: tuple[str, str], participants: Texts, techniques: Texts) -> Texts:
    flags = np.full(len(participants), "", dtype=object)
    relevant = [decision for decision in round.decisions if (decision.sample, decision.measurand) == key]
    # A decision on one technique outranks one on all of them.
    for decision in sorted(relevant, key=lambda decision: bool(decision.technique)):
        covered = participants == decision.participant
        if decision.technique:
            covered &= techniques == decision.technique
        flags[covered] = decision.flag
    return flags
