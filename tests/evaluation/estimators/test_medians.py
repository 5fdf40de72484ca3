import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.estimators.medians import niqr
from tests.evaluation.builders import SEEDED


@SEEDED
@given(st.lists(st.integers(-1000, 1000), min_size=1, max_size=30))
def test_niqr_interpolates_the_quartiles_linearly(values):
    lower, upper = np.quantile(values, [0.25, 0.75], method="linear")
    assert niqr(values) == pytest.approx(0.7413 * (upper - lower), rel=1e-12)


def test_niqr_ignores_a_wild_value():
    assert niqr([1, 2, 3, 4, 1e15]) == 0.7413 * 2
