"""A value and its expanded uncertainty as a certificate states them (DIN 1333)."""

from decimal import ROUND_UP, Decimal

from evaluation.rounding import as_decimal, round_at


def certificate_rounding(value: float, expanded: float) -> tuple[Decimal, Decimal]:
    """U is rounded up, to two digits if it begins with 1 or 2 and else to one, and the value to its place.

    >>> [" ± ".join(map(str, certificate_rounding(1.00004, u))) for u in (0.0117, 0.00296, 0.0049, 0.096)]
    ['1.000 ± 0.012', '1.000 ± 0.003', '1.000 ± 0.005', '1.00 ± 0.10']
    """
    if not expanded > 0:
        raise ValueError("A certified value needs an uncertainty above zero.")
    # Fewer digits than a float has, or binary noise would be rounded up too.
    exact = as_decimal(float(f"{expanded:.12g}"))
    power = exact.adjusted() - (exact.as_tuple().digits[0] <= 2)
    rounded = exact.quantize(Decimal(1).scaleb(power), ROUND_UP)
    if rounded.as_tuple().digits == (3, 0):
        power += 1
    return round_at(value, power), rounded.quantize(Decimal(1).scaleb(power))


def value_for_item(value: float, expanded: float, number: int, slope: float, origin: float) -> Decimal:
    """The certified value of the item with this number, in a material with a trend.

    >>> str(value_for_item(5.99, 0.689, 78, 0.033161, 48))
    '7.0'
    """
    certified = certificate_rounding(value, expanded)[0]
    return round_at(float(certified) + (number - origin) * slope, int(certified.as_tuple().exponent))
