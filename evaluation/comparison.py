"""What differs between two evaluations of one round: by two methods, or in two versions."""

import pandas as pd

from evaluation.rounds import RESULT_KEY

_SCORES = ("z_u", "z_prime", "z")
SIGNAL_COLUMNS = (*RESULT_KEY, "reported", "signal", *_SCORES)


def deciding_score(scores: pd.DataFrame) -> pd.Series:
    """The score behind each row's signal."""
    first, second, third = (scores[name].astype(float) for name in _SCORES)
    return first.fillna(second).fillna(third)


def changed_signals(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """The results whose signal differs between two scores tables, with `reported`, `score` and `signal` in each.

    A result that one table lacks has no signal there.
    """
    sides = [
        scores[[*RESULT_KEY, "reported", "signal"]].assign(score=deciding_score(scores), place=range(len(scores)))
        for scores in (before, after)
    ]
    both = sides[0].merge(sides[1], how="outer", on=list(RESULT_KEY), suffixes=("_before", "_after"))
    texts = [f"{name}_{side}" for name in ("reported", "signal") for side in ("before", "after")]
    both[texts] = both[texts].fillna("")
    changed = both[both["signal_before"] != both["signal_after"]].sort_values(["place_after", "place_before"])
    return changed.drop(columns=["place_before", "place_after"]).reset_index(drop=True)
