"""Numbers that carry their own rounding error, so that the engine can judge what it returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from bikemeet.engine.arrays import EPSILON, Floats
from bikemeet.engine.errors import PrecisionError

GOAL = 1e-9
"""A result whose estimated relative error is larger is computed again by a safer route."""
LIMIT = 1e-6
"""A result whose estimated relative error stays larger is refused."""

TOO_LONG = "this takes beyond 1e308 moves, more than a float can count"
TOO_RARE = "some nodes are visited less than once in 1e308 steps"
CANCELLED = (
    "the result is a tiny difference between far longer times, and double precision "
    "cannot give six digits of it. Try other starts or fewer walkers."
)


@dataclass(frozen=True, eq=False)
class Estimate:
    """Values, and how far rounding may have moved each. Errors add up to first order.

    >>> close = Estimate.rounded(np.array([1 + 1e-12])) - Estimate.rounded(np.array([1.0]))
    >>> bool(close.error / close.value > 1e-4)
    True
    """

    value: Floats
    error: Floats

    @classmethod
    def rounded(cls, value: Floats) -> "Estimate":
        return cls(value, EPSILON * abs(value))

    def __getitem__(self, index: Any) -> "Estimate":
        return Estimate(self.value[index], self.error[index])

    def __add__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value + other.value, self.error + other.error)

    def __sub__(self, other: "Estimate") -> "Estimate":
        return Estimate(self.value - other.value, self.error + other.error)

    def __mul__(self, other: "Estimate | Floats | float") -> "Estimate":
        if isinstance(other, Estimate):
            error = abs(self.value) * other.error + abs(other.value) * self.error
            return Estimate(self.value * other.value, error)
        return Estimate(self.value * other, self.error * np.abs(other))


def relative(error: Floats, size: Floats) -> Floats:
    """Return error / size, or inf where the size is not positive or either is not a number."""
    usable = (size > 0) & np.isfinite(error)
    ratio = np.full(np.shape(size), np.inf)
    with np.errstate(over="ignore"):
        np.divide(error, size, out=ratio, where=usable)
    return ratio


def insist(doubt: float) -> None:
    """Refuse a result whose relative error may be beyond the limit."""
    if not doubt <= LIMIT:
        raise PrecisionError(CANCELLED)


def check_size(times: Floats) -> None:
    """Refuse times that overflowed, since inf is kept for what can never happen."""
    if not np.isfinite(times).all():
        raise PrecisionError(TOO_LONG)


def per_share(scaled: Floats, share: Floats) -> Floats:
    """Turn times multiplied by their target's share back into times.

    They are inf where the share is 0, and NaN where they overflow.
    """
    times, reachable = np.full(len(share), np.inf), share > 0
    with np.errstate(over="ignore"):
        times[reachable] = scaled[reachable] / share[reachable]
        # A share whose inverse overflows has lost digits itself.
        fits = np.isfinite(times[reachable]) & np.isfinite(1 / share[reachable])
    times[reachable] = np.where(fits, times[reachable], np.nan)
    return times


@dataclass(frozen=True, eq=False)
class Answers:
    """A value for each target, on the last axis: NaN where there is none, for the ``reason``."""

    values: Floats
    reason: str

    def complete(self) -> Floats:
        """Return the values, or refuse if any is missing."""
        if np.isnan(self.values).any():
            raise PrecisionError(self.reason)
        return self.values
