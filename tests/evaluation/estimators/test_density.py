import math

import numpy as np
import pytest
from scipy import stats

from evaluation.estimators.density import kernel_density, major_modes
from evaluation.estimators.qn import qn


def normal(size, mean=100.0):
    return stats.norm.ppf((np.arange(size) + 0.5) / size, mean)


TWO_GROUPS = np.concatenate((normal(14), normal(26, 108)))


def multimodal_share(table):
    return np.mean([len(major_modes(values)) > 1 for values in table])


def test_is_the_mean_of_the_kernels():
    values = np.append(np.random.default_rng(1).normal(100, 1, 40), [80, 109])
    curve = kernel_density(values, 0.5)
    direct = stats.norm.pdf(curve.grid[:, None], values, 0.5).mean(axis=1)
    assert curve.density == pytest.approx(direct, abs=5e-4 * direct.max())


def test_default_bandwidth_is_silvermans_with_qn():
    assert kernel_density(TWO_GROUPS).bandwidth == pytest.approx(0.9 * qn(TWO_GROUPS) / 40**0.2)


def test_modes_come_by_falling_height_with_their_shares():
    modes = kernel_density(TWO_GROUPS, 0.75).modes
    assert [mode.location for mode in modes] == pytest.approx([108, 100], abs=1e-3)
    assert [mode.share for mode in modes] == [0.65, 0.35]
    assert modes[0].height == pytest.approx(stats.norm.pdf(108, TWO_GROUPS, 0.75).mean(), rel=1e-3)


def test_span_sets_the_grid_only():
    curve = kernel_density(TWO_GROUPS, span=(0, 104))
    assert (curve.grid[0], curve.grid[-1], curve.density[0]) == (0, 104, 0)
    assert curve.modes == kernel_density(TWO_GROUPS).modes


@pytest.mark.parametrize(
    ("values", "mode"),
    [([3.5], 3.5), ([0] * 9, 0), ([-5.1] * 9, -5.1), ([0.3, 0.1 + 0.2] * 5, 0.3), ([5] * 9 + [1e15], 5)],
)
def test_equal_values_make_one_peak(values, mode):
    curve = kernel_density(values)
    assert np.trapezoid(curve.density, curve.grid) == pytest.approx(curve.modes[0].share, abs=0.005)
    assert major_modes(values) == pytest.approx([mode], abs=1e-9)


@pytest.mark.parametrize("wild", [1e15, -1e15, 1e300])
def test_a_wild_value_stays_off_the_grid_and_is_no_major_mode(wild):
    curve = kernel_density([*normal(30), wild])
    assert 90 < curve.grid[0] < curve.grid[-1] < 110
    assert [mode.location for mode in curve.modes] == pytest.approx([100, wild], rel=1e-4)
    assert major_modes([*normal(30), wild]) == pytest.approx([100], abs=0.02)


def test_a_group_in_the_wrong_unit_is_a_major_mode():
    assert major_modes([*normal(20), *normal(8) / 1000]) == pytest.approx([0.1, 100], abs=0.02)


def test_coarse_rounding_makes_no_modes():
    assert major_modes(normal(2000).round()) == pytest.approx([100], abs=0.02)


def test_evenly_spread_values_make_one_mode():
    assert len(major_modes(np.arange(500.0))) == len(major_modes(np.arange(500.0), 2)) == 1


@pytest.mark.parametrize("factor", [-3, 1e-9, 7e8])
def test_is_equivariant_under_order_shift_and_scale(factor):
    moved = np.array(major_modes(factor * (TWO_GROUPS[::-1] + 7))) / factor - 7
    assert sorted(moved) == pytest.approx(major_modes(TWO_GROUPS), abs=0.01)


@pytest.mark.parametrize("size", [10, 30, 100])
@pytest.mark.parametrize("outliers", [0, 0.1])
def test_one_group_is_seldom_called_multimodal(size, outliers):
    random = np.random.default_rng(size)
    table, shape = random.normal(100, 1, (600, size)), (600, round(size * outliers))
    table[:, : shape[1]] = 100 + random.choice([-1, 1], shape) * random.uniform(3, 15, shape)
    assert multimodal_share(table) <= 0.02


@pytest.mark.parametrize(("size", "least"), [(30, 0.9), (100, 0.99)])
def test_two_groups_five_deviations_apart_are_found(size, least):
    table = np.random.default_rng(size).normal(100, 1, (200, size))
    table[:, ::2] += 5
    assert multimodal_share(table) >= least


@pytest.mark.parametrize("bandwidth", [0, -1, math.nan, math.inf])
def test_refuses_what_is_no_bandwidth(bandwidth):
    with pytest.raises(ValueError, match="bandwidth"):
        kernel_density([1, 2], bandwidth)


def test_refuses_an_empty_span():
    with pytest.raises(ValueError, match="span"):
        kernel_density([1, 2], span=(1, 1))
