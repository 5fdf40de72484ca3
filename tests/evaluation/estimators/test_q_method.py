import csv
import itertools
import math
import tracemalloc
from collections import Counter, defaultdict
from fractions import Fraction
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.estimators.differences import FEW
from evaluation.estimators.hampel import hampel
from evaluation.estimators.q_method import q_method, repeatability_sd, reproducibility_sd
from tests.evaluation.builders import EXAMPLE, SEEDED

TENTHS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.8, 1.1, 1.2, 1.3, 1.6, 1.9]
WILD = [1e15, -1e15, 3e15, 1e300, 1e9 + 0.1, 1e9 + 0.2, 1e9 + 0.4]

tenths = st.integers(-40, 40).map(lambda n: n / 10)
rounds = st.lists(st.lists(tenths, min_size=1, max_size=4), min_size=2, max_size=12)


@pytest.fixture(params=["listed", "selected"])
def either_path(request, monkeypatch):
    monkeypatch.setattr("evaluation.estimators.q_method.FEW", math.inf if request.param == "listed" else 0)


def decimal(value):
    return Fraction(repr(float(value)))


def from_weights(weights, level):
    total = sum(weights.values())
    reached = weights.pop(0, 0) / total
    q = level + (1 - level) * reached
    start, low = 0, 0
    for end in sorted(weights):
        high = reached + weights[end] / total / 2
        if high >= q:
            return float(start + (end - start) * (q - low) / (high - low)) / NormalDist().inv_cdf((1 + q) / 2) / 2**0.5
        start, low, reached = end, high, reached + weights[end] / total
    return 0.0


def exact_reproducibility(laboratories, read=decimal):
    weights = Counter()
    for one, other in itertools.combinations([list(map(read, values)) for values in laboratories], 2):
        for x, y in itertools.product(one, other):
            weights[abs(x - y)] += Fraction(1, len(one) * len(other))
    return from_weights(weights, Fraction(1, 4))


def exact_repeatability(laboratories):
    weights = Counter()
    for values in laboratories:
        for x, y in itertools.combinations(map(decimal, values), 2):
            weights[abs(x - y)] += Fraction(1, math.comb(len(values), 2))
    return from_weights(weights, Fraction(1, 2))


def laid_out(laboratories):
    return np.concatenate(laboratories), np.array([len(values) for values in laboratories])


def drawn(seed, size, digits, wild):
    random = np.random.default_rng(seed)
    laboratories = [random.normal(random.normal(20, 2), 1, random.integers(1, 4)).round(digits) for _ in range(size)]
    for values in laboratories[:wild]:
        values[0] = random.choice(WILD)
    return laboratories


def test_the_standards_example(either_path):
    assert q_method([6, 7, 8, 9, 11, 13, 14, 50]) == pytest.approx(5.0723, abs=5e-5)


def test_differences_that_are_equal_in_decimal_tie(either_path):
    assert q_method(TENTHS) == pytest.approx(0.69988, abs=5e-6)
    assert exact_reproducibility([[x] for x in TENTHS], read=float) == pytest.approx(0.66574, abs=5e-6)


def test_the_cadmium_round(either_path):
    laboratories = defaultdict(list)
    with (EXAMPLE.parent / "iso20612-cadmium" / "results.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            laboratories[row["participant"]].append(float(row["value"]))
    replicates = list(laboratories.values())
    scale = q_method(replicates)
    assert scale == pytest.approx(5.768, abs=5e-4)
    assert hampel([np.mean(values) for values in replicates], scale) == pytest.approx(44.7072, abs=5e-5)
    assert repeatability_sd(*laid_out(replicates)) == pytest.approx(2.4951, abs=5e-5)


@pytest.mark.parametrize(("wild", "tame"), [(1e15, 100), (-1e300, -100), (1e-30, 0)])
@pytest.mark.parametrize("values", [TENTHS, [0, *TENTHS], [5] * 10 + [5.1] * 10 + [5.3]])
def test_how_wild_one_value_is_makes_no_difference(either_path, values, wild, tame):
    assert q_method([*values, wild]) == pytest.approx(q_method([*values, tame]), rel=1e-14)


@pytest.mark.parametrize(
    "laboratories",
    [
        [[1], [2]],
        [[6, 7], [8], [9, 11, 13], [14, 50]],
        [[1, 2], [1, 2]],
        [[5], [5], [5], [1e15]],
        [[5], [5.1], [1e15]],
        [[1.001, 1.002, 1.004], [7.001, 7.003]],
        [*([x] for x in TENTHS), [1e15 * n for n in range(1, 60)]],
        [[1e12 + x] for x in TENTHS],
        [[n + k / 10 for k in range(n)] for n in (1, 7, 11, 13, 17, 19, 4)],
    ],
)
def test_hard_cases_equal_the_exact_count(either_path, laboratories):
    assert q_method(laboratories) == pytest.approx(exact_reproducibility(laboratories), rel=1e-12)


@pytest.mark.parametrize("few", [0, FEW])
@SEEDED
@given(rounds, st.lists(st.lists(st.sampled_from(WILD), min_size=1, max_size=2), max_size=1))
def test_small_rounds_equal_the_exact_count(few, laboratories, wild):
    laboratories = [*laboratories, [0.7], [-1.2], *wild]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("evaluation.estimators.q_method.FEW", few)
        assert q_method(laboratories) == pytest.approx(exact_reproducibility(laboratories), rel=1e-12)


@pytest.mark.parametrize(("digits", "wild"), [(0, 0), (1, 1), (2, 20), (5, 0), (17, 0), (17, 5)])
def test_large_rounds_equal_the_exact_count(digits, wild):
    laboratories = drawn(digits, 60, digits, wild)
    assert sum(map(len, laboratories)) > FEW
    # Values with more digits than the grid are rounded to twelve of the spread.
    tolerance = 1e-11 if digits > 12 else 1e-13
    assert q_method(laboratories) == pytest.approx(exact_reproducibility(laboratories), rel=tolerance)
    assert repeatability_sd(*laid_out(laboratories)) == pytest.approx(exact_repeatability(laboratories), rel=tolerance)


@SEEDED
@given(rounds)
def test_repeatability_equals_the_exact_count(laboratories):
    laboratories = [*laboratories, [0.7, 1.1]]
    assert repeatability_sd(*laid_out(laboratories)) == pytest.approx(exact_repeatability(laboratories), rel=1e-12)


@SEEDED
@given(rounds, st.randoms(use_true_random=False))
def test_order_makes_no_difference(laboratories, random):
    shuffled = [random.sample(values, len(values)) for values in random.sample(laboratories, len(laboratories))]
    assert q_method(shuffled) == q_method(laboratories)
    assert repeatability_sd(*laid_out(shuffled)) == repeatability_sd(*laid_out(laboratories))


@SEEDED
@given(rounds, st.sampled_from([-3, 1e-3, 1e-9, 7e8, 1e-200]), st.integers(-99, 99))
def test_is_equivariant_under_shift_and_scale(laboratories, factor, shift):
    moved = [[factor * (x + shift) for x in values] for values in laboratories]
    assert q_method(moved) / abs(factor) == pytest.approx(q_method(laboratories), rel=1e-10)


@pytest.mark.parametrize("size", [12, 30, 300])
@pytest.mark.parametrize("wild", [1e3, -1e9, 1e15])
def test_a_third_gone_wild_does_not_break_q_hampel(size, wild):
    random = np.random.default_rng(size)
    values = random.normal(50, 1, size).round(2)
    sound = values[size // 3 :]
    values[: size // 3] = wild * random.uniform(1, 9, size // 3)
    scale = q_method(values)
    assert q_method(sound) < scale < 3 * q_method(sound)
    assert hampel(values, scale) == pytest.approx(hampel(sound, scale), abs=1e-12)


def test_memory_grows_with_the_values_and_not_with_the_pairs():
    values = np.random.default_rng(1).normal(0, 1, (10_000, 2))
    tracemalloc.start()
    try:
        assert q_method(values) == pytest.approx(1, rel=0.02)
        assert tracemalloc.get_traced_memory()[1] < 100 * values.nbytes
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("values", [[3.5], [[1, 2, 3]], [5.1] * 6, [0] * 200, [0.3, 0.1 + 0.2, 0.3]])
def test_is_zero_without_a_difference_between_laboratories(values):
    assert q_method(values) == 0


def test_repeatability_needs_replicates_that_differ():
    assert repeatability_sd(*laid_out([[1], [2]])) is None
    assert repeatability_sd(*laid_out([[1, 1], [2]])) == 0


def test_a_bare_number_is_a_laboratory_with_one_value():
    assert q_method([1, [2, 4], 7]) == q_method([[1], [2, 4], [7]])


@pytest.mark.parametrize(
    ("values", "cause"),
    [([], "one number"), ([[1], []], "one number"), ([[[1]]], "one number"), ([1, math.nan], "finite")],
)
def test_refuses_what_is_no_list_of_numbers(values, cause):
    with pytest.raises(ValueError, match=cause):
        q_method(values)


def test_refuses_counts_that_do_not_add_up():
    with pytest.raises(ValueError, match="each number a laboratory"):
        reproducibility_sd(np.ones(3), np.array([1, 1]))
