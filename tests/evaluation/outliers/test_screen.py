import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.outliers.screen import TESTS, Finding, seven_test_screen, union
from tests.evaluation.builders import SEEDED
from tests.evaluation.outliers.reference import rejected_by_each

EXAMPLE = Path(__file__).parents[3] / "ptportal" / "examples" / "ptxrfiaea14"
CLEAN = [9.8, 9.9, 10.0, 10.1, 10.3, 10.4]

# Few distinct values make ties common.
TIED = st.lists(st.integers(-4, 4) | st.sampled_from([-40, -9, 9, 40]), min_size=3, max_size=30)


def masks(values):
    return {finding.test: finding.rejected.tolist() for finding in seven_test_screen(values).findings}


def outliers(values):
    return np.array(values)[seven_test_screen(values).rejected].tolist()


@pytest.fixture(scope="module")
def published():
    """Each measurand's screen, with the marks in the report."""
    results = pd.read_csv(EXAMPLE / "results.csv", dtype=str)
    results = results.merge(pd.read_csv(EXAMPLE / "published" / "scores.csv", dtype=str), validate="1:1")
    return {
        name: (seven_test_screen(rows["value"].astype(float).tolist()), (rows["flag"] == "outlier").tolist())
        for name, rows in results.groupby("measurand")
    }


def test_gives_every_published_mark(published):
    marks = {name: marked for name, (_, marked) in published.items()}
    assert {name: screen.rejected.tolist() for name, (screen, _) in published.items()} == marks
    assert (sum(map(len, marks.values())), sum(map(sum, marks.values()))) == (568, 65)


def test_dixon_and_the_grubbs_ratio_decide_no_published_mark(published):
    for screen, marked in published.values():
        assert union(tuple(f for f in screen.findings if f.test not in ("dixon", "grubbs-ratio"))).tolist() == marked


def test_agrees_with_the_method_in_exact_arithmetic():
    random = np.random.default_rng(6)
    for n in [*random.integers(3, 16, 200), *range(16, 30), 60, 61, 100, 101]:
        values = np.round(50 + random.standard_t(random.choice([1, 3, 30]), n), random.integers(0, 3)).tolist()
        assert masks(values) == rejected_by_each(values), values


@pytest.mark.parametrize(("n", "share"), [(3, 0.17), (5, 0.51), (10, 0.20), (20, 0.166), (30, 0.17)])
def test_share_of_clean_normal_sets_with_a_flag(n, share):
    # From 10,000 to 40,000 sets each. The share is largest at 5 values and least near 20: roughly 16 to 50 %.
    sets = np.random.default_rng(n).normal(size=(1000, n))
    flagged = np.mean([seven_test_screen(values).rejected.any() for values in sets])
    assert flagged == pytest.approx(share, abs=3 * math.sqrt(share * (1 - share) / len(sets)))


@pytest.mark.parametrize("values", [[], [1.5], [1, 1e15], [5.1] * 8, [0, 0, 0], [0.3, 0.1 + 0.2, 0.3, 0.3, 0.3]])
def test_no_test_applies_to_too_few_or_equal_values(values):
    screen = seven_test_screen(values)
    assert screen.rejected.dtype == np.bool_
    assert screen.rejected.tolist() == [False] * len(values)
    assert [(f.test, f.statistic, f.limit, f.applied) for f in screen.findings] == [
        (test, None, None, False) for test in TESTS
    ]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([5.1] * 9 + [5.2], [5.2]),
        ([5.1] * 20 + [1, 9, 1e15], [1, 9, 1e15]),
        ([1] * 5 + [2] * 5, []),
        ([*CLEAN, 1e15], [1e15]),
        ([*CLEAN, 14, 1e15], [14, 1e15]),
        ([*CLEAN, -1e300, 1e200], [-1e300, 1e200]),
        ([x * 1e-300 for x in CLEAN] + [1e300], [1e300]),
        ([1e12 + x for x in (*CLEAN, 14)], [1e12 + 14]),
    ],
)
def test_hard_cases(values, expected):
    assert outliers(values) == expected
    assert all(f.statistic is None or math.isfinite(f.statistic) for f in seven_test_screen(values).findings)


def test_equal_values_share_one_fate_whatever_their_binary_noise():
    bulk = np.linspace(0.09, 0.11, 20).tolist()
    for rejected in masks([*bulk, 0.3, 0.1 + 0.2]).values():
        assert rejected[-1] == rejected[-2]
    assert outliers([*bulk, 0.3, 0.1 + 0.2]) == [0.3, 0.1 + 0.2]
    assert outliers([0.3, 0.1 + 0.2, 0.3, 0.3, 7]) == [7]


def test_values_a_few_bits_apart_keep_a_bulk():
    random = np.random.default_rng(1)
    for _ in range(300):
        levels = 1 + random.integers(0, 60, 3) * np.finfo(float).eps
        assert not seven_test_screen(np.repeat(levels, random.geometric(0.2, 3))).rejected.all()


def test_a_large_round_has_only_the_tests_without_an_upper_bound():
    values = np.append(np.linspace(9, 11, 1990), np.arange(20, 30))
    screen = seven_test_screen(values)
    assert [f.test for f in screen.findings if f.applied] == ["veglia", "b4"]
    assert outliers(values) == list(range(20, 30))


def test_tests_that_reject_everything_between_them_reject_nothing():
    def findings(*rejected):
        return tuple(Finding("b4", np.array(mask, dtype=bool), 1.0, 1.0, True) for mask in rejected)

    assert union(findings([1, 0, 0], [0, 0, 1])).tolist() == [True, False, True]
    assert union(findings([1, 1, 0], [0, 0, 1])).tolist() == [False, False, False]


@pytest.mark.parametrize(
    ("values", "cause"),
    [([[1, 2]], "flat"), ([1, 2, math.nan], "finite"), ([-math.inf, 1], "finite"), ([-1e308, 1e308], "range")],
)
def test_refuses_what_is_no_list_of_numbers(values, cause):
    with pytest.raises(ValueError, match=cause):
        seven_test_screen(values)


def test_leaves_the_callers_array_alone():
    values = np.array([14, *CLEAN])
    seven_test_screen(values)
    assert values.tolist() == [14, *CLEAN]


@SEEDED
@given(TIED, st.data())
def test_order_makes_no_difference(values, data):
    order = data.draw(st.permutations(range(len(values))))
    assert masks([values[i] for i in order]) == {test: [mask[i] for i in order] for test, mask in masks(values).items()}


@SEEDED
@given(TIED, st.sampled_from([0.1, 0.7, 1 / 3, 1e-9, 7e8]), st.sampled_from([0, 17, 1000, -123_456]))
def test_unit_and_origin_make_no_difference(values, factor, shift):
    assert masks([factor * (x + shift) for x in values]) == masks(values) == rejected_by_each(values)
