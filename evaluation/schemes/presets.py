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

    def options(self, *overrides: Mapping[str, object]) -> Options:
        """The preset, with each set of overrides laid over the one before."""
        merged: dict[str, Any] = {}
        for layer in overrides:
            merged |= parse_options(layer)
        return replace(self.preset, **merged)


SCHEMES = {scheme.name: scheme for scheme in (Scheme("iso13528", Options(), outliers_and_groups=True),)}


def find_scheme(name: str) -> Scheme:
    try:
        return SCHEMES[name.strip().lower()]
    except KeyError:
        raise CellError(f"{quoted(name)} is not a scheme. Use one of: {', '.join(SCHEMES)}.") from None
