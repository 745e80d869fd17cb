"""Numbers as a person would say them."""

import math

_SCALES = {6: "million", 9: "billion", 12: "trillion"}


def readable_number(value: float) -> str:
    """Round to three significant digits and name the large powers of ten.

    >>> [readable_number(x) for x in (0.04567, 7.0, 1234.5, 2.4e9, 999_900_000)]
    ['0.0457', '7', '1,230', '2.4 billion', '1 billion']
    >>> readable_number(3.21e17), readable_number(math.inf), readable_number(math.nan)
    ('3.21e17', 'never', 'unknown')
    """
    if math.isnan(value):
        return "unknown"
    if math.isinf(value):
        return "never"
    mantissa, exponent = f"{value:.2e}".split("e")
    power, rounded = int(exponent), float(f"{mantissa}e{exponent}")
    if (scale := power - power % 3) in _SCALES:
        return f"{rounded / 10**scale:g} {_SCALES[scale]}"
    if -5 < power < 6:
        return f"{rounded:z,g}"
    return f"{float(mantissa):g}e{power}"
