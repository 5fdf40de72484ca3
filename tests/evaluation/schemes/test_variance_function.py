import numpy as np
import pytest

from evaluation import Measurand, Round, evaluate, variance_function
from tests.evaluation.builders import results_frame

# ISO/TS 20612, Annex D: metolachlor.
COUNTS = [35, 36, 38, 35, 37, 38, 36, 34, 38]
LEVELS = [0.1282, 0.1693, 0.2256, 0.2818, 0.3380, 0.4672, 0.5423, 0.5953, 0.6826]
SPREADS = [0.0467, 0.0434, 0.0600, 0.0695, 0.1127, 0.0908, 0.1157, 0.1329, 0.1007]
SIGMAS = [0.0438, 0.0522, 0.0626, 0.0721, 0.0808, 0.0992, 0.1089, 0.1155, 0.1260]


def evaluate_samples(levels, spreads, units=None, **options):
    """Samples of 35 results with exactly these means and standard deviations."""
    scatter = np.linspace(-1, 1, 35) / np.linspace(-1, 1, 35).std(ddof=1)
    rows = [
        {"sample": sample, "participant": code, "value": level + spread * step}
        for sample, (level, spread) in enumerate(zip(levels, spreads, strict=True))
        for code, step in enumerate(scatter)
    ]
    measurands = tuple(Measurand("Fe", unit, str(at)) for at, unit in enumerate(units or ["ug/L"] * len(levels)))
    options |= {"consensus": "mean", "sigma_rule": "variance-function"}
    return evaluate(Round("R", "T", "M", "iso20612", measurands, results_frame(rows), options=options))


def test_the_standard_s_example():
    function = variance_function(LEVELS, SPREADS, COUNTS)
    assert function.robust == pytest.approx((-1.635, 0.705), abs=1e-3)
    assert function.theta == pytest.approx((-1.831, 0.631), abs=1e-3)
    assert (function.misfit, function.misfit_if_proportional) == pytest.approx((13.68, 35.17), abs=0.01)
    assert [function.sigma(level) for level in LEVELS] == pytest.approx(SIGMAS, abs=1e-4)


def test_a_slope_near_one_becomes_one_and_a_stray_sample_keeps_its_own():
    evaluated = evaluate_samples([1, 2, 4, 8, 16], [0.11, 0.2, 4, 0.8, 1.5])
    table = evaluated.measurands
    kept = table[table.sigma_from == "variance-function"]
    assert (kept.theta1.tolist(), (kept.sigma_pt / kept.assigned).std()) == ([1] * 4, pytest.approx(0))
    assert (table.sigma_pt[2], "too far" in table.note[2]) == (pytest.approx(4), True)
    assert set(evaluated.tests.verdict) == {"precise", "proportional"}


@pytest.mark.parametrize(
    ("levels", "spreads", "cause"),
    [
        ([1, 2, 4], [0.1, 0.3, 0.4], "needs 4"),
        ([2, 2, 2, 2], [0.25, 0.25, 0.25, 0.25], "different levels"),
        ([1, 2, 4, 8, 16, 32], [0.1, 0.3, 0.35, 1.2, 1.4, 4.6], "too imprecise"),
    ],
)
def test_with_no_sound_function_each_sample_keeps_its_own(levels, spreads, cause):
    table = evaluate_samples(levels, spreads).measurands
    assert table.sigma_pt.tolist() == pytest.approx(spreads)
    assert all(cause in note for note in table.note)


def test_samples_in_different_units_share_one_function_within_the_bounds():
    same = evaluate_samples(LEVELS[:4], SIGMAS[:4]).measurands
    factors = np.array([1, 1000, 1, 1000])
    mixed = evaluate_samples(factors * LEVELS[:4], factors * SIGMAS[:4], ["ug/L", "ng/L"] * 2).measurands
    assert (mixed.sigma_pt / factors).tolist() == pytest.approx(same.sigma_pt.tolist())
    assert np.exp(mixed.theta0 + mixed.theta1 * np.log(mixed.assigned)).tolist() == pytest.approx(
        mixed.sigma_pt.tolist()
    )
    assert evaluate_samples(LEVELS[:4], SIGMAS[:4], sigma_min=0.05).measurands.sigma_from[0] == "sigma_min"
