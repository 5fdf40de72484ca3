import numpy as np
import pandas as pd
import pytest

from evaluation.agreement import close_pairs
from evaluation.run_rules import broken_rules


def scores_of(values):
    rows = [("", f"M{column}", str(row), value) for (row, column), value in np.ndenumerate(values)]
    return pd.DataFrame(rows, columns=["sample", "measurand", "participant", "value"])


def honest(seed, decimals=6):
    """Laboratories of very unequal skill, each with a bias of its own."""
    random = np.random.default_rng(seed)
    errors = (random.normal(size=(40, 15)) + random.normal(0, 0.5, (40, 1))) * 3 ** random.uniform(-2, 1, (40, 1))
    return np.round(100 + errors, decimals)


def test_a_copy_is_found_even_if_it_is_disguised():
    values = honest(1)
    values[7] = values[3]
    values[9] = 100 + (values[20] - 100) * np.random.default_rng(2).uniform(0.93, 1.07, 15)
    found = close_pairs(scores_of(values))
    assert [({pair.first, pair.second}, pair.identical) for pair in found] == [({"3", "7"}, 15), ({"9", "20"}, 0)]


@pytest.mark.parametrize("decimals", [6, 0])
def test_honest_rounds_are_seldom_accused_however_good_or_coarse(decimals):
    assert sum(bool(close_pairs(scores_of(honest(seed, decimals)))) for seed in range(40)) <= 2


@pytest.mark.parametrize(
    ("scores", "rules"),
    [
        ([2.5, -2.5], []),
        ([1.2, 1.5, 0, 1.1, 1.3], ["four-of-five"]),
        ([-0.1, -0.5, -0.2, -0.9, -0.3, -0.4], ["run"]),
        ([-1, -0.5, 0, 0.2, 0.5, 0.9], ["trend"]),
        ([0] * 6, []),
        ([2.1, 3], ["action", "two-of-three"]),
    ],
)
def test_run_rules(scores, rules):
    assert broken_rules(scores)[-1] == rules
