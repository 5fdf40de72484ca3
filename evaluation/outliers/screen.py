"""The seven-test screen for outliers of the IAEA's proficiency tests (report PTXRFIAEA14)."""

import math
from dataclasses import dataclass

import numpy as np

from evaluation.estimators.estimate import Floats, Mask, Values
from evaluation.outliers.sample import Sample
from evaluation.outliers.steps import Step, Test, seven_tests

TESTS = ("kurtosis", "skewness", "veglia", "dixon", "range", "b4", "grubbs-ratio")


@dataclass(frozen=True)
class Finding:
    """What one test rejects in all its steps, with the statistic and limit of its first, on the full data.

    A test is not `applied` to a number of values outside its range, or to values that are all equal, and then
    has neither figure. Veglia's statistic is also None where it is unbounded, as all values but one are equal.
    """

    test: str
    rejected: Mask
    statistic: float | None
    limit: float | None
    applied: bool


@dataclass(frozen=True)
class Screen:
    """The outliers, in the order of the values, and a finding for each test."""

    rejected: Mask
    findings: tuple[Finding, ...]


def seven_test_screen(values: Values) -> Screen:
    """The values that any of seven tests rejects.

    It flags something in a sixth to a half of clean normal sets of 3 to 30 values, most often in sets of 5.

    >>> seven_test_screen([10.1, 14.0, 9.8, 10.0, 10.3, 9.9]).rejected.tolist()
    [False, True, False, False, False, False]
    """
    array = np.asarray(values, dtype=np.float64)
    if array.shape == (0,):
        findings = tuple(not_applied(name, array) for name in TESTS)
    else:
        # ★ Every test starts from all the values, not from what another left, and there is no second pass.
        full = Sample.of(array)
        findings = tuple(run(name, test, full, array) for name, test in seven_tests(full).items())
    return Screen(union(findings), findings)


def union(findings: tuple[Finding, ...]) -> Mask:
    """Tests that between them reject every value agree on no bulk to lie outside of, so then none is an outlier."""
    rejected: Mask = np.logical_or.reduce([finding.rejected for finding in findings])
    return np.zeros_like(rejected) if rejected.all() else rejected


def run(name: str, test: Test, full: Sample, values: Floats) -> Finding:
    """Repeat a test until it rejects nothing, its values are all equal or their number leaves its range."""
    first = test(full) if full.varies else None
    if first is None:
        return not_applied(name, values)
    left = full
    step: Step | None = first
    while step is not None and step.rejects:
        left = left.without(step.rejects)
        step = test(left) if left.varies else None
    statistic = first.statistic if math.isfinite(first.statistic) else None
    return Finding(name, outside(left, full, values), statistic, first.limit, True)


def outside(left: Sample, full: Sample, values: Floats) -> Mask:
    # Equal values are held as the lowest among them, so the cut at the top is the next value that is held.
    above = np.searchsorted(full.ordered, left.high, side="right")
    return (values < left.low) | (values >= (full.ordered[above] if above < full.n else math.inf))


def not_applied(name: str, values: Floats) -> Finding:
    return Finding(name, np.zeros(len(values), dtype=np.bool_), None, None, False)
