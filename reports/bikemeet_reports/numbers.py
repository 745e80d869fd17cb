"""Numbers as a person would say them."""

import math
from functools import cache

_SCALES = {6: "million", 9: "billion", 12: "trillion", 15: "quadrillion"}

WORTH_NAMING = 0.05
"""An amount under this is printed as 0."""


def readable_number(value: float) -> str:
    """Round to three significant digits and name the large powers of ten.

    Parameters
    ----------
    value
        Any number. Infinity is "never", and NaN "unknown".

    Returns
    -------
    str
        The number as a person would say it.

    Examples
    --------
    >>> [readable_number(x) for x in (0.04567, 7.0, 1234.5, 2.4e9, 999_900_000)]
    ['0.0457', '7', '1,230', '2.4 billion', '1 billion']
    >>> readable_number(3.21e21), readable_number(math.inf), readable_number(math.nan)
    ('3.21e21', 'never', 'unknown')
    """
    if math.isnan(value):
        return "unknown"
    if math.isinf(value):
        return "never"
    mantissa, exponent = f"{value:.2e}".split("e")
    power, rounded = int(exponent), float(f"{mantissa}e{exponent}")
    if (scale := power - power % 3) in _SCALES:
        return f"{rounded / 10**scale:g} {_SCALES[scale]}"
    if -8 < power < 6:
        return f"{rounded:z,.9f}".rstrip("0").rstrip(".")
    return f"{float(mantissa):g}e{power}"


def amount(value: float) -> str:
    """Say a quantity of bikes or trips, with a decimal only where it matters.

    >>> [amount(x) for x in (0.04, 2.0, 2.46, 12.5001, 340316)]
    ['0', '2', '2.5', '13', '340,316']
    """
    return f"{round(value, 1):zg}" if abs(value) < 10 else f"{value:,.0f}"


def about(value: float) -> str:
    """Say an estimate, to no more digits than it deserves.

    >>> [about(x) for x in (0.26, 47.4, 312.4, 12_345)]
    ['0.3', '47', '312', '12,300']
    """
    return amount(value) if value < 1000 else readable_number(value)


def duration(days: float) -> str:
    """Say a wait in the unit that suits it.

    >>> [duration(x) for x in (0.25, 90.25, 1461, 3.65e9, math.inf)]
    ['6 hours', '90 days', '4 years', '9.99 million years', 'never']
    """
    if not math.isfinite(days):
        return readable_number(days)
    if days < 730:
        return counted(days * 24, "hour") if days < 1 else counted(days, "day")
    return f"{about(days / 365.25)} years"


def signed(value: float) -> str:
    """Say a change.

    >>> signed(1200), signed(-0.26), signed(0.01)
    ('+1,200', '-0.3', '0')
    """
    text = amount(value)
    return f"+{text}" if value > 0 and text != "0" else text


def percent(share: float) -> str:
    """Say a share, never rounding a part to nothing or to the whole.

    >>> [percent(x) for x in (0.4812, 0.04812, 0.0000031, 0.99742, 0.99999, 1)]
    ['48%', '4.8%', '0.00031%', '99.7%', '99.9%', '100%']
    """
    if 0.99 < share < 1:
        return f"{math.floor(share * 1000) / 10:g}%"
    return _percent(f"{share * 100:.1e}")


def chance(share: float) -> str:
    """Say a chance or a share of time, of which a sliver is not worth its digits.

    >>> [chance(x) for x in (0.4812, 0.0031, 0.0000031, 0, 0.99999)]
    ['48%', '0.3%', '<0.1%', '0%', '99.9%']
    """
    if math.isnan(share):
        return "unknown"
    return "<0.1%" if 0 < share < 0.001 else percent(round(share, 3) if share < 0.01 else share)


def parts(total: float, part: float) -> tuple[str, str, str]:
    """Say a total, a part of it and the rest, so that they still add up once rounded.

    >>> parts(247.4, 26.6), parts(12.2, 0.3), parts(2901, 1137)
    (('247', '27', '220'), ('12.2', '0.3', '11.9'), ('2,900', '1,140', '1,760'))
    """
    digits = 1 if total < 20 else min(0, max(3 - len(f"{total:.0f}"), 2 - len(f"{part:.0f}")))
    whole, piece = round(total, digits), round(part, digits)
    return _fixed(whole, digits), _fixed(piece, digits), _fixed(whole - piece, digits)


def step(before: float, after: float) -> tuple[str, str, str]:
    """Say two values and the change between them, so that they agree once rounded.

    >>> step(23.04, 23.42), step(160.4, 0)
    (('23', '23.4', '+0.4'), ('160', '0', '-160'))
    """
    digits = 1 if abs(after - before) < 10 else 0
    first, second = round(before, digits), round(after, digits)
    return _fixed(first, digits), _fixed(second, digits), signed(second - first)


def counted(count: float, noun: str) -> str:
    """Put a count before a noun that takes a plain plural.

    >>> counted(1, "station"), counted(2095, "station")
    ('1 station', '2,095 stations')
    """
    return f"{amount(count)} {noun}" + ("" if amount(count) == "1" else "s")


@cache
def _percent(rounded: str) -> str:
    return readable_number(float(rounded)) + "%"


def _fixed(value: float, digits: int) -> str:
    return f"{value:z,.{max(digits, 0)}f}".removesuffix(".0")
