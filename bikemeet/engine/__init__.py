"""Exact passage and meeting times of independent random walkers on any irreducible chain.

Every result follows from sums over time of products of single walkers' probabilities, so the
cost is linear in the number of walkers. From the outside in:

- ``walkers`` and ``walker`` are the public faces, and ``inputs`` checks what they are given;
- ``passage``, ``meeting``, ``reunion``, ``occupation`` and ``alone`` hold the formulas;
- ``team`` says what the mode means for time and for equilibrium;
- ``joint`` multiplies the walkers' probabilities, which ``sums`` or ``integrals`` add over time;
- ``chain`` picks the route to one walker's probabilities: ``modal``, fed by ``reversible``,
  ``slow_modes`` or ``spectrum``, or else ``squaring``.
"""

from bikemeet.engine.errors import ChainError, PrecisionError, PrecisionWarning
from bikemeet.engine.joint.team import Mode
from bikemeet.engine.walker import Walker
from bikemeet.engine.walkers import FirstMeeting, Walkers

__all__ = [
    "ChainError",
    "FirstMeeting",
    "Mode",
    "PrecisionError",
    "PrecisionWarning",
    "Walker",
    "Walkers",
]
