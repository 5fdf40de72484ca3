import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.estimators.qn import qn, small_sample_factor
from tests.evaluation.builders import SEEDED

samples = st.lists(st.integers(-1000, 1000), min_size=2, max_size=30)


def brute_force(values):
    differences = sorted(abs(x - y) for x, y in itertools.combinations(values, 2))
    return 2.2191 * small_sample_factor(len(values)) * differences[math.comb(len(values) // 2 + 1, 2) - 1]


@SEEDED
@given(samples)
def test_few_values_equal_brute_force(values):
    assert qn(values) == brute_force(values)


@pytest.mark.parametrize("wild", [0, 1, 60, 150])
@pytest.mark.parametrize("digits", [0, 2, 17])
def test_many_values_equal_brute_force(digits, wild):
    random = np.random.default_rng(digits)
    values = random.normal(20, 3, 200 + wild % 7).round(digits)
    values[:wild] = 1e15 * random.integers(-999, 999, wild)
    assert qn(values) == pytest.approx(brute_force(values.tolist()), rel=1e-12)


@pytest.mark.parametrize("size", [*range(2, 15), 30, 31])
def test_is_unbiased_for_normal_values(size):
    estimates = [qn(values) for values in np.random.default_rng(size).normal(0, 1, (2000, size))]
    assert np.mean(estimates) == pytest.approx(1, abs=3 * np.std(estimates) / math.sqrt(len(estimates)))


@pytest.mark.parametrize("values", [[3.5], [5] * 4 + [6, 7], [5] * 200, [5] * 199 + [1e15], [0.3, 0.1 + 0.2, 9]])
def test_is_zero_when_most_values_are_equal(values):
    assert qn(values) == 0


@SEEDED
@given(samples, st.sampled_from([-3, 1e-9, 7e8]), st.integers(-99, 99))
def test_is_equivariant_under_order_shift_and_scale(values, factor, shift):
    assert qn([factor * (x + shift) for x in reversed(values)]) / abs(factor) == pytest.approx(qn(values), rel=1e-10)
