"""Units of measurement. Every conversion is a power of ten, and so exact."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from evaluation.errors import CellError, quoted

MASS_FRACTION = "mass fraction"
MASS_CONCENTRATION = "mass concentration"

_PREFIXES = {"k": 3, "": 0, "d": -1, "c": -2, "m": -3, "u": -6, "mc": -6, "n": -9, "p": -12, "f": -15}
_BASES = {"g": "mass", "l": "volume", "mol": "amount", "bq": "activity"}
_TERMS = {
    prefix + base: (quantity, power) for base, quantity in _BASES.items() for prefix, power in _PREFIXES.items()
} | {
    "t": ("mass", 6),
    "100g": ("mass", 2),
    "100ml": ("volume", -1),
    "m3": ("volume", 3),
    "dm3": ("volume", 0),
    "cm3": ("volume", -3),
    "m2": ("area", 0),
    "cm2": ("area", -4),
    "mm2": ("area", -6),
}
_RATIOS = {"mass/mass": MASS_FRACTION, "mass/volume": MASS_CONCENTRATION}
_FRACTIONS = {"‰": -3, "permille": -3, "ppm": -6, "ppmw": -6, "ppb": -9, "ppbw": -9}
_PER_CENT = re.compile(r"(wt|weight|mass|w/w|m/m)?[.-]?(%|percent|pct)\(?(wt|w/w|m/m)?\.?\)?")
_INVERSE = re.compile(r"([a-z]+)[ .·⋅*]+([a-z]+)\^?-([123])")


@dataclass(frozen=True)
class Unit:
    """`power` is the power of ten to the dimension's base unit: g/g, g/L, Bq/g and so on."""

    dimension: str
    power: int
    known: bool = True


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Any text is a unit. One that is not known here converts only to itself.

    >>> parse_unit("µg/g") == parse_unit("PPM") == parse_unit("mg kg-1")
    True
    """
    # Capital µ is the Greek Mu, so case is folded first.
    spaced = unicodedata.normalize("NFKC", text).strip().lower()
    spaced = spaced.replace("μ", "u").replace("−", "-").replace("⁄", "/").replace("∕", "/")
    if inverse := _INVERSE.fullmatch(spaced):
        spaced = f"{inverse[1]}/{inverse[2]}{inverse[3].replace('1', '')}"
    name = re.sub(r"[\s^]", "", spaced)
    if _PER_CENT.fullmatch(name):
        return Unit(MASS_FRACTION, -2)
    if name in _FRACTIONS:
        return Unit(MASS_FRACTION, _FRACTIONS[name])
    parts = name.split("/")
    if len(parts) > 2 or any(part not in _TERMS for part in parts) or "MBQ" in text:
        # Case is kept: in an unknown unit it may be all that tells milli from mega.
        return Unit("".join(unicodedata.normalize("NFKC", text).replace("μ", "u").split()), 0, known=False)
    quantity, power = _TERMS[parts[0]]
    if text.strip().startswith("MBq"):
        power = 6
    if len(parts) == 1:
        return Unit(quantity, power)
    per_quantity, per_power = _TERMS[parts[1]]
    ratio = _RATIOS.get(f"{quantity}/{per_quantity}", f"{quantity} per {per_quantity}")
    return Unit(ratio, power - per_power)


def conversion_power(source: str, target: str) -> int:
    """The power of ten that turns a value in `source` into one in `target`."""
    have, want = parse_unit(source), parse_unit(target)
    if have.dimension == want.dimension:
        return have.power - want.power
    if not have.known and not want.known and _same_but_for_case(have.dimension, want.dimension):
        return 0
    if have.known and want.known:
        raise CellError(
            f"{quoted(source)} is a unit of {have.dimension} and cannot be converted to "
            f"{quoted(target)}, a unit of {want.dimension}."
        )
    raise CellError(f"The unit {quoted(source)} cannot be converted to {quoted(target)}.")


def _same_but_for_case(first: str, second: str) -> bool:
    return first.casefold() == second.casefold() and {first[:1], second[:1]} != {"m", "M"}


def mass_fraction_factor(unit: str, density: float | None = None) -> float | None:
    """What one `unit` is in g/g, or None. A mass concentration needs the density in kg/L."""
    parsed = parse_unit(unit)
    if parsed.known and parsed.dimension == MASS_FRACTION:
        return 10.0**parsed.power
    if parsed.known and parsed.dimension == MASS_CONCENTRATION and density:
        return 10.0 ** (parsed.power - 3) / density
    return None


def display_unit(unit: str) -> str:
    """The unit as it is printed: µg for ug, and nothing for the unit one."""
    return "" if unit == "1" else re.sub(r"\bu(?=g\b|[lL]\b|mol\b|Bq\b)", "µ", unit)


def kindred_units(unit: str) -> list[str]:
    """The unit, then the usual others of its dimension."""
    usual = ("%", "g/kg", "mg/kg", "µg/kg", "ng/kg", "g/L", "mg/L", "µg/L", "ng/L")
    own = parse_unit(unit)
    return [
        unit,
        *(other for other in usual if parse_unit(other).dimension == own.dimension and parse_unit(other) != own),
    ]
