"""Decimal rounding for display, and comparisons that binary noise cannot decide."""

import sys
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

import numpy as np

WIDE = Context(prec=400)
NOISE = 4 * sys.float_info.epsilon
DIGITS_WITHOUT_UNCERTAINTY = 4


def as_decimal(number: float) -> Decimal:
    """The decimal that a computed float stands for: 0.1 + 0.2 is 0.3."""
    return Decimal(f"{number:.15g}")


def plain(number: Decimal) -> str:
    """Every digit of `number`, with an exponent only where zeros would swamp them."""
    if not number:
        number = number.copy_abs()
    return f"{number:f}" if -12 <= number.adjusted() <= 15 else f"{number:e}"


def round_at(number: float, power: int) -> Decimal:
    """Round half-up to a multiple of 10**power."""
    return as_decimal(number).quantize(Decimal(1).scaleb(power), ROUND_HALF_UP, WIDE)


def round_significant(number: float, digits: int) -> Decimal:
    """Round half-up to `digits` significant digits."""
    return round_at(number, as_decimal(number).adjusted() - digits + 1)


def display(value: float, uncertainty: float | None) -> str:
    """A computed value, rounded to the largest power of ten not above half its uncertainty.

    A standard deviation is its own uncertainty. With none, four significant digits are shown.

    >>> display(1283.7, 68.0), display(0.0297, 0.0297), display(0.0162, 0.0162)
    ('1280', '0.03', '0.016')
    """
    if uncertainty is None or not uncertainty > 0:
        return plain(round_significant(value, DIGITS_WITHOUT_UNCERTAINTY).normalize())
    return plain(round_at(value, as_decimal(uncertainty / 2).adjusted()))


def display_score(score: float, limits: tuple[float, ...] = (2, 3), decimals: int = 1) -> str:
    """A score, with more decimals where fewer would put it on a limit that it is not on.

    >>> display_score(-1.146), display_score(2.96), display_score(2.0)
    ('-1.1', '2.96', '2.0')
    """
    shown = round_at(score, -decimals)
    while abs(float(shown)) in limits and abs(score) not in limits and decimals < 8:
        decimals += 1
        shown = round_at(score, -decimals)
    return plain(shown)


def exceeds(value: Any, limit: Any, magnitude: Any = 0.0) -> Any:
    """`value > limit` as it would come out in decimal, for numbers or arrays.

    Where `value` is a difference, `magnitude` is the size of what was subtracted.
    """
    return value - limit > NOISE * (np.abs(limit) + magnitude)
