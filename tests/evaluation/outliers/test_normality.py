import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from evaluation.outliers.draws import lilliefors_distances
from evaluation.outliers.limits import lilliefors_limit
from evaluation.outliers.normality import kolmogorov_smirnov
from tests.evaluation.builders import SEEDED


@pytest.mark.parametrize("n", [4, 12, 300])
def test_statistic_is_scipys(n):
    values = np.round(np.random.default_rng(n).lognormal(size=n), 1)
    expected = stats.kstest(values, stats.norm(values.mean(), values.std(ddof=1)).cdf).statistic
    assert kolmogorov_smirnov(values).statistic == pytest.approx(expected)


@pytest.mark.parametrize("alpha", [0.05, 0.01])
@pytest.mark.parametrize("n", [4, 12, 27, 120, 1500])
def test_rejects_its_level_of_normal_samples(n, alpha):
    count = min(100_000, 6_000_000 // n)
    distances = np.concatenate(list(lilliefors_distances(np.random.default_rng(n), n, count)))
    assert np.mean(distances > lilliefors_limit(n, alpha)) == pytest.approx(alpha, abs=3 * math.sqrt(alpha / count))


def test_verdict_depends_on_the_level():
    values = [1, 2, 3, 4, 15]
    assert (kolmogorov_smirnov(values).normal, kolmogorov_smirnov(values, 0.01).normal) == (False, True)


@pytest.mark.parametrize("values", [[], [1], [1, 2, 9], [5.1] * 8, [0.3, 0.3, 0.3, 0.1 + 0.2]])
def test_none_for_too_few_or_equal_values(values):
    assert kolmogorov_smirnov(values) is None


@pytest.mark.parametrize("values", [[5.1] * 9 + [5.2], [1, 2, 3, 4, 1e15], [1, 2, 3, 4, 1e300]])
def test_one_wild_value_is_not_normal(values):
    assert kolmogorov_smirnov(values).normal is False


def test_refuses_what_is_no_number():
    with pytest.raises(ValueError, match="finite"):
        kolmogorov_smirnov([1, 2, 3, math.nan])


@SEEDED
@given(st.lists(st.integers(-99, 99), min_size=4, max_size=30, unique=True), st.sampled_from([-3, 1e-9, 7e8]))
def test_order_unit_and_origin_make_no_difference(values, factor):
    moved = [factor * (x + 1000) for x in reversed(values)]
    assert kolmogorov_smirnov(moved).statistic == pytest.approx(kolmogorov_smirnov(values).statistic)
