"""Hold the screen's limits against those of another simulation."""

import math
import statistics
import sys
from collections.abc import Callable
from pathlib import Path

from evaluation.outliers import limits
from evaluation.outliers.steps import VEGLIA_LIMIT

# Of some 270 simulated limits, three standard errors would fail one by chance in every other sound file.
STANDARD_ERRORS = 4
# A limit from a formula may differ only by the file's rounding to five decimals.
ROUNDING = 0.5e-5

COLUMNS: dict[str, Callable[[int], float | None]] = {
    "kurtosis": limits.kurtosis_limit,
    "skewness": limits.skewness_limit,
    "veglia": lambda n: VEGLIA_LIMIT,
    "dixon": lambda n: limits.dixon_limit(n, 0.975),
    "range": limits.range_limit,
    "b4": limits.G2,
    "s_ratio": limits.grubbs_ratio_limit,
}

# Relative standard errors: the largest that `simulate` reports for our table, and those of a simulation with a few
# hundred thousand samples for each n, as the scatter of its limits from one n to the next shows them.
ERRORS = {
    "kurtosis": (0.00028, 0.0012),
    "skewness": (0.00037, 0.0026),
    "dixon": (0.00028, 0.0009),
    "range": (0.00008, 0.0005),
}


def check(path: Path) -> bool:
    """Whether every limit in the file agrees with ours. Prints the deviations, and the reasons if not."""
    theirs = limits.read_columns(path)
    failures = [failure for name in COLUMNS for failure in check_column(name, theirs.get(name, {}))]
    for failure in failures:
        print(failure, file=sys.stderr)
    return not failures


def check_column(name: str, theirs: dict[int, float]) -> list[str]:
    failures = [] if theirs else [f"{name}: the file has no such limits"]
    deviations = {}
    for n, expected in theirs.items():
        ours = COLUMNS[name](n)
        if ours is None or not abs(expected - ours) <= (tolerance(name) * ours if name in ERRORS else ROUNDING):
            failures.append(f"{name}: at n = {n} the limit is {ours}, but {expected} in the file")
        if ours is not None:
            deviations[n] = expected / ours - 1
    if name in ERRORS and deviations:
        n, mean = max(deviations, key=lambda n: abs(deviations[n])), statistics.fmean(deviations.values())
        print(
            f"{name}: {len(deviations)} limits deviate by at most {deviations[n]:+.3%} (n = {n}; "
            f"{tolerance(name):.2%} allowed), and by {mean:+.3%} on average"
        )
        # A bias too small to show in any one limit still shows in their mean.
        if abs(mean) > tolerance(name, len(deviations)):
            failures.append(f"{name}: the limits deviate by {mean:+.3%} on average")
    elif not failures:
        print(f"{name}: {len(deviations)} limits agree to five decimals")
    return failures


def tolerance(name: str, count: int = 1) -> float:
    """For the mean deviation of `count` limits. Ours share their draws, so our error does not average out."""
    ours, theirs = ERRORS[name]
    return STANDARD_ERRORS * math.hypot(ours, theirs / math.sqrt(count))
