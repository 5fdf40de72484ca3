"""The schemes. Each is data: a preset of options and of switches on the shared steps."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from evaluation.errors import CellError, quoted
from evaluation.schemes.options import Options, parse_options


@dataclass(frozen=True)
class Scheme:
    name: str
    preset: Options
    # Flag what lies 4.5 standard deviations from the assigned value, and give each technique group's consensus.
    outliers_and_groups: bool = False
    # Assign an indicative reference value too, and a consensus only where the coordinator asks for it.
    references_only: bool = False
    # Give z- and u-scores at three levels of σ.
    levels: bool = False
    # Test the data sets, and certify their mean with an uncertainty budget.
    certifies: bool = False

    def options(self, *overrides: Mapping[str, object]) -> Options:
        """The preset, with each set of overrides laid over the one before."""
        merged: dict[str, Any] = {}
        for layer in overrides:
            merged |= parse_options(layer)
        return replace(self.preset, **merged)


_UNSCREENED = Options(blunder_factor=0, max_spread=0)
_SCHEMES = (
    Scheme("iso13528", Options(), outliers_and_groups=True),
    Scheme(
        "fitness-for-purpose",
        replace(_UNSCREENED, consensus="screened-mean", min_results=1, score="z"),
        references_only=True,
        levels=True,
    ),
    Scheme("iso20612", replace(_UNSCREENED, consensus="q-hampel", min_results=12, sigma_rule="consensus", score="z-u")),
    Scheme("certification", replace(_UNSCREENED, consensus="mean", min_results=2, sigma_rule=""), certifies=True),
)
SCHEMES = {scheme.name: scheme for scheme in _SCHEMES}


def find_scheme(name: str) -> Scheme:
    try:
        return SCHEMES[name.strip().lower()]
    except KeyError:
        raise CellError(f"{quoted(name)} is not a scheme. Use one of: {', '.join(SCHEMES)}.") from None
