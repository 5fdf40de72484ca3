import pytest

from evaluation.errors import CellError
from evaluation.schemes.options import CHOICES, OPTION_NAMES, SPANS, parse_option
from evaluation.schemes.presets import find_scheme


def test_the_iso13528_preset():
    preset = find_scheme(" ISO13528 ").options()
    assert (preset.consensus, preset.stop_rule, preset.censored) == ("algorithm-a", "converged", "leave-out")
    assert (preset.min_results, preset.blunder_factor, preset.max_spread) == (5, 10, 0.3)
    assert (preset.sigma_rule, preset.score) == ("horwitz", "auto")


def test_a_later_layer_overrides_an_earlier_one():
    options = find_scheme("iso13528").options({"min_results": 8, "score": "z"}, {"min_results": "3"})
    assert (options.min_results, options.score) == (3, "z")


def test_every_option_can_be_read():
    assert sorted([*CHOICES, *SPANS]) == sorted(OPTION_NAMES)


@pytest.mark.parametrize("typed", ["Three Figures", "three_figures", "THREE-FIGURES"])
def test_a_choice_may_be_typed_loosely(typed):
    assert parse_option("stop_rule", typed) == "three-figures"


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("min_result", 5, 'Did you mean "min_results"'),
        ("score", "t", "auto, z, z-prime"),
        ("min_results", 2.5, "whole number"),
        ("min_results", True, "whole number"),
        ("blunder_factor", 1, "0 or a number above 1"),
        ("sigma_value", 0, "above 0"),
        ("sigma_value", 1e-320, "above 0"),
        ("sigma_value", "nan", "above 0"),
        ("density", "inf", "above 0"),
    ],
)
def test_a_bad_option_names_what_is_allowed(name, value, cause):
    with pytest.raises(CellError, match=cause):
        parse_option(name, value)
