"""What a series of z-scores shows over time."""

from collections.abc import Sequence
from itertools import pairwise

from evaluation.scores import ACTION_LIMIT, WARNING_LIMIT

RULES = {
    "action": "One score of 3 or more either way",
    "two-of-three": "Two of three beyond 2 on one side",
    "four-of-five": "Four of five beyond 1 on one side",
    "run": "Six in a row on one side",
    "trend": "Six in a row rising or falling",
}


def broken_rules(scores: Sequence[float]) -> list[list[str]]:
    """For each score, the rules that it completes.

    >>> broken_rules([2.2, 0.5, 2.4, -3.0])
    [[], [], ['two-of-three'], ['action']]
    """
    return [_completed(scores[max(end - 6, 0) : end]) for end in range(1, len(scores) + 1)]


def _completed(last: Sequence[float]) -> list[str]:
    same_side = [score if last[-1] > 0 else -score for score in last]
    steps = {(later > earlier) - (later < earlier) for earlier, later in pairwise(last)}
    broken = {
        "action": same_side[-1] >= ACTION_LIMIT,
        "two-of-three": same_side[-1] > WARNING_LIMIT and sum(score > WARNING_LIMIT for score in same_side[-3:]) >= 2,
        "four-of-five": same_side[-1] > 1 and sum(score > 1 for score in same_side[-5:]) >= 4,
        "run": len(last) == 6 and min(same_side) > 0,
        "trend": len(last) == 6 and steps in ({1}, {-1}),
    }
    return [name for name in RULES if broken[name]]
