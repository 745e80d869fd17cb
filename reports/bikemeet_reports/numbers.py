"""Numbers as a person would say them."""

import math

_SCALES = {6: "million", 9: "billion", 12: "trillion", 15: "quadrillion"}


def readable_number(value: float) -> str:
    """Round to three significant digits and name the large powers of ten.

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
    return readable_number(float(f"{share * 100:.1e}")) + "%"


def counted(count: float, noun: str) -> str:
    """Put a count before a noun that takes a plain plural.

    >>> counted(1, "station"), counted(2095, "station")
    ('1 station', '2,095 stations')
    """
    return f"{amount(count)} {noun}" + ("" if amount(count) == "1" else "s")
