"""Exact passage and meeting times of independent random walkers on any irreducible chain.

The method is that of A. P. Riascos and D. P. Sanders, "Mean encounter times for multiple random
walkers on networks", Physical Review E 103, 042312 (2021). R walkers together are one Markov chain
on the *configurations*: a node for each walker. The mean time to go from configuration i to
another, j, whose long-run share is p, is

    T = (Z(j, j) - Z(i, j)) / p,    where Z(i, j) is the sum over all t >= 0 of P(i, j; t) - p.

**Their sum over eigenvalues.** Walkers that move in step are independent, so P is a product of one
entry of each walker's W^t. Each entry is a sum over that walker's modes l of c_l lambda_l^t, with
c_l the right eigenvector at i times the left one at j. Multiply out, and every choice of one mode
for each walker is a geometric series in t:

    Z = the sum over l_1, ..., l_R of  c_l1 ... c_lR / (1 - lambda_l1 ... lambda_lR),

without the terms whose eigenvalues multiply to 1, which make up p. That is N^R terms for a node.

**Our sum over time.** Do not multiply out. Evaluate each walker's entry at time t, multiply the R
numbers, and add over t:

    Z = the sum over t of  (W_1^t)[i_1, j_1] ... (W_R^t)[i_R, j_R] - p.

It is the same sum in the other order. Its terms grow smooth as they decay, so a few hundred
well-weighted times give all of it; the cost is linear in R; and W^t needs no eigenvectors, which a
real city's matrix may lack. With a weight t the sum gives the variance, and with z^t the whole
distribution. docs/method.md has every formula.

Four classes carry this. Users see two, which speak in labels; behind each is one that speaks in
row numbers and arrays:

- a ``Walker`` is one checked matrix. Its ``Chain`` keeps all that is computed from it (``single``);
- ``Walkers`` are R of them, and take every question. Their ``Team`` knows the mode: how time is
  counted, and what equilibrium is. It has a ``Joint`` add up Z (``joint``).

``formulas`` turns Z into means and spreads, and ``distribution`` into chances and quantiles.
``inputs``, ``labels`` and ``assembly`` check what users pass, and ``precision`` what they get.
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
