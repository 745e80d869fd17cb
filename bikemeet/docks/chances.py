"""The chance that a station is empty or full in each hour of an ordinary day.

Trips do not show the trucks, so they enter by chance: now and then one restocks a station.
"""

import numpy as np

from bikemeet.docks.chain import Cells, Chain, Floats, Integers
from bikemeet.docks.demand import DAY_FROM_DAWN

# One set of constants for every city; docs/docks.md says how they were chosen.
RESTOCKED_FILL = 0.43
TRUCK_CHANCE = np.zeros(24, dtype=np.float32)
"""That a truck has restocked a station by the end of each hour: by day, and just before dawn."""
TRUCK_CHANCE[6:22], TRUCK_CHANCE[DAY_FROM_DAWN[-1]] = 0.0075, 0.1
DAYS_UNVISITED = 6
"""At dawn, no station has gone without a truck for longer than this."""
SETTLED = 0.005
LONG_STEP_HOURS = 4

EMPTY, FULL, BIKES = range(3)


def ordinary_days(sizes: Integers, stock: Floats, rates: Floats, mean_rates: Floats) -> Floats:
    """Return [station, kind of day, hour, (empty, full, bikes)].

    A truck leaves ``stock`` bikes. Days at ``mean_rates`` lead up to a dawn, from which a day of
    each kind follows at ``rates``. Chances are shares of the hour; bikes, the mean of its two ends.
    """
    stations, kinds = rates.shape[:2]
    chain = Chain(np.tile(sizes, kinds))
    by_kind = rates.swapaxes(0, 1).reshape(-1, 24, 2)
    restocked = chain.at(np.tile(stock, kinds))
    chances = np.tile(_at_dawn(sizes, stock, mean_rates), kinds)
    hours = np.empty((len(by_kind), 24, 3))
    for hour in DAY_FROM_DAWN:
        before = chances
        chances, hours[:, hour, EMPTY], hours[:, hour, FULL] = chain.forward(
            chances, *by_kind[:, hour].T
        )
        hours[:, hour, BIKES] = chain.total((before + chances) * chain.level) / 2
        chances += TRUCK_CHANCE[hour] * (restocked - chances)
    return hours.reshape(kinds, stations, 24, 3).swapaxes(0, 1)


def _at_dawn(sizes: Integers, stock: Floats, rates: Floats) -> Cells:
    """Run day after day. The earlier ones, of which little is remembered, take long steps."""
    whole = Chain(sizes)
    restocked = whole.at(stock)
    dawn = restocked.copy()
    moving = np.ones(len(sizes), dtype=bool)
    for _ in range(DAYS_UNVISITED - 1):
        chain, cells = Chain(sizes[moving]), moving[whole.dock]
        later = _next_dawn(chain, dawn[cells], restocked[cells], rates[moving], LONG_STEP_HOURS)
        # A busy dock's day soon repeats itself.
        moving[moving] = chain.total(np.abs(later - dawn[cells])) > SETTLED
        dawn[cells] = later
    return _next_dawn(whole, dawn, restocked, rates, 1)


def _next_dawn(chain: Chain, chances: Cells, restocked: Cells, rates: Floats, step: int) -> Cells:
    for hours in np.reshape(DAY_FROM_DAWN, (-1, step)):
        chances, _, _ = chain.forward(chances, *rates[:, hours].sum(axis=1).T)
        chances += (1 - np.prod(1 - TRUCK_CHANCE[hours])) * (restocked - chances)
    return chances
