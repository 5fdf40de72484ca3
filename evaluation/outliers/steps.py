"""One step of each of the seven tests, on values that are not all equal.

"Far" is the value farthest from the mean. A step gives None where the number of values is outside the
test's range. ★ marks a rule that reproduces the published marks where the source's own text would not.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from evaluation.outliers import limits
from evaluation.outliers.sample import HIGH, LOW, Sample

# Inferred from the published marks: the same for every n.
VEGLIA_LIMIT = math.sqrt(10)
DIXON_MOST = 25
GRUBBS_RATIO_MOST = 100


@dataclass(frozen=True)
class Step:
    statistic: float
    limit: float
    rejects: set[float]


Test = Callable[[Sample], Step | None]


def seven_tests(full: Sample) -> dict[str, Test]:
    # ★ Skewness keeps the sign that it has on the full data, so it never turns on the other end.
    end = LOW if full.varies and full.moment(3) < 0 else HIGH
    return {
        "kurtosis": kurtosis,
        "skewness": lambda sample: skewness(sample, end),
        "veglia": veglia,
        "dixon": dixon,
        "range": studentised_range,
        "b4": b4,
        "grubbs-ratio": grubbs_ratio,
    }


def upper(sample: Sample, statistic: float, limit: float, suspect: float) -> Step:
    return Step(statistic, limit, {suspect} if sample.beyond(statistic, limit) else set())


def kurtosis(sample: Sample) -> Step | None:
    limit = limits.kurtosis_limit(sample.n)
    return None if limit is None else upper(sample, sample.moment(4), limit, sample.far)


def skewness(sample: Sample, end: int) -> Step | None:
    limit = limits.skewness_limit(sample.n)
    if limit is None:
        return None
    sign, suspect = (1, sample.high) if end == HIGH else (-1, sample.low)
    return upper(sample, sign * sample.moment(3), limit, suspect)


def veglia(sample: Sample) -> Step | None:
    if sample.n < 4:
        return None
    step = veglia_once(sample)
    # A second outlier inflates s′ and hides far, so look one value further.
    if not step.rejects and sample.others.n >= 4 and (hidden := veglia_once(sample.others).rejects):
        return Step(step.statistic, step.limit, {sample.far, *hidden})
    return step


def veglia_once(sample: Sample) -> Step:
    # ★ The factor √((n − 1)/n) and the fixed limit are those that give the published marks.
    statistic = math.sqrt((sample.n - 1) / sample.n) * sample.others.distance(sample.far)
    return upper(sample.others, statistic, VEGLIA_LIMIT, sample.far)


def dixon(sample: Sample) -> Step | None:
    limit = limits.dixon_limit(sample.n, 0.975)
    if limit is None or sample.n > DIXON_MOST:
        return None
    return upper(sample, limits.dixon_ratios(sample.ordered)[sample.far_ends[0]], limit, sample.far)


def studentised_range(sample: Sample) -> Step | None:
    limit = limits.range_limit(sample.n)
    if limit is None:
        return None
    statistic = sample.distance(sample.low) + sample.distance(sample.high)
    if not sample.beyond(statistic, limit):
        return Step(statistic, limit, set())
    # ★ The opposite end is judged among the values without far, by the limit for that many.
    opposite = sample.low if sample.far == sample.high else sample.high
    others = sample.others
    both = len(sample.far_ends) == 2 or others.beyond(others.distance(opposite), limits.G2(others.n))
    return Step(statistic, limit, {sample.far, opposite} if both else {sample.far})


def b4(sample: Sample) -> Step | None:
    return None if sample.n < 3 else upper(sample, sample.distance(sample.far), limits.G2(sample.n), sample.far)


def grubbs_ratio(sample: Sample) -> Step | None:
    if not 3 <= sample.n <= GRUBBS_RATIO_MOST:
        return None
    statistic = (sample.others.sd / sample.sd) ** 2 * (sample.n - 2) / (sample.n - 1)
    limit = limits.grubbs_ratio_limit(sample.n)
    # ★ An outlier makes this ratio small, so it rejects below its limit, unlike the other six.
    return Step(statistic, limit, {sample.far} if sample.beyond(limit, statistic) else set())
