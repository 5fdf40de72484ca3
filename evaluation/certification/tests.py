"""The tests on a measurand's data sets. None removes a set: a person does, with a reason."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy.special import stdtrit

from evaluation.estimators.anova import Finding, Groups, anova, bartlett, cochran
from evaluation.estimators.estimate import Floats
from evaluation.estimators.mean import mean
from evaluation.outliers.limits import G, dixon_limit, dixon_ratios, grubbs_pair_limit
from evaluation.outliers.normality import kolmogorov_smirnov
from evaluation.rounding import exceeds
from evaluation.verdicts import Verdict, normality_verdict

LEVELS = (0.05, 0.01)
MOST_PAIRS_NAMED = 60


def _distances(groups: Groups) -> Floats | None:
    """(x − M)/s, if three means or more vary."""
    centre = mean(groups.means)
    varies = len(groups) >= 3 and exceeds(centre.scale, 0, abs(centre.location))
    return (groups.means - centre.location) / centre.scale if varies and centre.scale else None


def _at_ends(distances: Floats, flagged: Sequence[bool], count: int = 1) -> tuple[int, ...]:
    """The `count` lowest if the first of `flagged` is true, and the highest if the second is, with any that tie."""
    ordered = np.sort(distances)
    low, high = distances <= ordered[count - 1] + 1e-9, distances >= ordered[-count] - 1e-9
    return tuple(np.flatnonzero((low & flagged[0]) | (high & flagged[1])).tolist())


def dixon(groups: Groups, alpha: float) -> Finding | None:
    if (distances := _distances(groups)) is None or (limit := dixon_limit(len(groups), 1 - alpha)) is None:
        return None
    ratios = dixon_ratios(np.sort(groups.means))
    return Finding(max(ratios), limit, _at_ends(distances, [ratio > limit for ratio in ratios]))


def _grubbs_ends(distances: Floats, alpha: float) -> list[bool]:
    return [abs(end) > G(len(distances), alpha / 2) for end in (distances.min(), distances.max())]


def grubbs(groups: Groups, alpha: float) -> Finding | None:
    if (distances := _distances(groups)) is None:
        return None
    return Finding(
        float(np.abs(distances).max()), G(len(groups), alpha / 2), _at_ends(distances, _grubbs_ends(distances, alpha))
    )


def grubbs_pair(groups: Groups, alpha: float) -> Finding | None:
    """An end that the single test flags at 0.05 is skipped, as its pair would only repeat that."""
    if (distances := _distances(groups)) is None or (limit := grubbs_pair_limit(len(groups), alpha)) is None:
        return None
    ordered, skipped = np.sort(distances), _grubbs_ends(distances, 0.05)
    shares = [float(rest.var() * len(rest) / (len(ordered) - 1)) for rest in (ordered[2:], ordered[:-2])]
    shares = [1.0 if skip else share for share, skip in zip(shares, skipped, strict=True)]
    return Finding(min(shares), limit, _at_ends(distances, [share < limit for share in shares], 2))


def nalimov(groups: Groups, alpha: float) -> Finding | None:
    if (distances := _distances(groups)) is None:
        return None
    p = len(groups)
    t, sizes = float(stdtrit(p - 2, 1 - alpha / 2)), np.abs(distances) * math.sqrt(p / (p - 1))
    limit = math.sqrt(p - 1) * t / math.sqrt(p - 2 + t**2)
    return Finding(float(sizes.max()), limit, tuple(np.flatnonzero(sizes >= limit).tolist()))


TESTS: dict[str, Callable[[Groups, float], Finding | None]] = {
    "dixon": dixon,
    "grubbs": grubbs,
    "grubbs-pair": grubbs_pair,
    "nalimov": nalimov,
    "cochran": cochran,
}


def verdicts_on(groups: Groups, names: Sequence[str], run: int) -> Iterator[Verdict]:
    """Every test at both levels. One that these data sets do not allow says so."""
    for test, apply in TESTS.items():
        for alpha in LEVELS:
            if found := apply(groups, alpha):
                yield Verdict.on_results(
                    test, alpha, [names[at] for at in found.flagged], found.statistic, found.limit, run
                )
            else:
                yield _not_possible(test, alpha, run)
    yield from _across_sets(groups, names, run)
    for alpha in LEVELS:
        normality = kolmogorov_smirnov(groups.means, alpha)
        yield normality_verdict(normality, alpha, run) if normality else _not_possible("normality", alpha, run)


def _not_possible(test: str, alpha: float, run: int) -> Verdict:
    return Verdict(test, alpha, None, None, "not possible", run=run)


def _across_sets(groups: Groups, names: Sequence[str], run: int) -> Iterator[Verdict]:
    found = anova(groups) if len(groups) > 1 and groups.counts.max() > 1 else None
    if found is None or found.f is None:
        yield from (_not_possible(*key, run) for key in (("scheffe", 0.05), ("scheffe", 0.01), ("pooling", 0.05)))
        return
    weights = 1 / groups.counts[:, None] + 1 / groups.counts
    contrasts = np.triu((groups.means[:, None] - groups.means) ** 2 / (found.df_between * found.ms_within * weights))
    for alpha in LEVELS:
        pairs = np.argwhere(contrasts > found.f_limit(alpha))
        listed = "; ".join(f"{names[a]} and {names[b]}" for a, b in pairs[:MOST_PAIRS_NAMED])
        detail = f"{len(pairs)} of {math.comb(len(groups), 2)} pairs differ" + (
            f": {listed}" if 0 < len(pairs) <= MOST_PAIRS_NAMED else ""
        )
        flagged = ";".join(names[at] for at in np.unique(pairs))
        yield Verdict(
            "scheffe",
            alpha,
            float(contrasts.max()),
            found.f_limit(alpha),
            "flagged" if flagged else "passed",
            flagged,
            run,
            detail,
        )
    spreads = bartlett(groups, 0.05)
    if spreads:
        yield Verdict(
            "bartlett",
            0.05,
            spreads.statistic,
            spreads.limit,
            "unequal" if spreads.statistic > spreads.limit else "equal",
            run=run,
        )
    allowed = found.f <= found.f_limit(0.05) and spreads and spreads.statistic <= spreads.limit
    yield Verdict("pooling", 0.05, found.f, found.f_limit(0.05), "allowed" if allowed else "not allowed", run=run)
