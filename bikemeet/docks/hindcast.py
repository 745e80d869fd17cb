"""When each station probably was empty or full, judged from its trips alone.

The trips give every change of a station's level, but neither where it began nor what trucks did.
Yet a level cannot leave its docks, and a station that falls silent at a busy hour is likely out.
So the level is a hidden Markov chain, and a pass forward and back gives its chances at each time.
This sees what mean rates cannot: a dock that stays full for days because no truck comes.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from bikemeet.docks.chain import Floats, Integers
from bikemeet.docks.chances import RESTOCKED_FILL
from bikemeet.docks.demand import kind_of
from bikemeet.docks.model import Model
from bikemeet.docks.swings import STEP_HOURS, STEPS_A_DAY

# Chosen with the other constants, on the same archives.
TRUCK_CHANCE = 0.003 * STEP_HOURS
FILL_SPREAD = 0.25
SLIP = 0.05
"""How likely it is that the trips overrun a dock by one more bike: sizes and ids have errors."""
SILENCE_WEIGHT = 0.8
MOST_MISSED = 3
"""Riders come in bursts, so a silence counts for no more than this many."""
MOST_DOCKS = 120
FEWEST_ENDS_A_DAY = 2
"""At a larger station, or a quieter one, the trips say too little of the level."""

_MOST_OVERRUN = 6
_BATCH = 250


def inferred_shares(model: Model, wanted: NDArray[np.bool_]) -> Floats:
    """Return the shares of time empty and full: [station, kind of day, hour, way], or NaN."""
    demand, stations = model.demand, len(wanted)
    days = demand.swings.shape[1] // STEPS_A_DAY
    kinds, in_service = kind_of(demand.period.covered[-days:]), demand.in_service[:, -days:]
    riders = model.rates.reshape(stations, 2, STEPS_A_DAY, STEP_HOURS, 2).sum(axis=3)[:, kinds]
    riders *= in_service[..., None, None]
    # Weather and night silence all stations at once, which says nothing of any one.
    usual = riders[model.working].sum(axis=(0, 3))
    riders *= ((demand.events_by_step.reshape(days, -1) + 5) / (usual + 5))[..., None]

    out = np.full(riders.shape, np.nan)
    telling = (model.docks <= MOST_DOCKS) & (
        demand.mean_rates.sum(axis=(1, 2)) >= FEWEST_ENDS_A_DAY
    )
    rows = np.flatnonzero(wanted & model.working & model.can_fill & telling)
    rows = rows[np.argsort(model.docks[rows], kind="stable")]
    for first in range(0, len(rows), _BATCH):
        batch = rows[first : first + _BATCH]
        expected = riders[batch].reshape(len(batch), -1, 2)
        chances = chances_out(model.docks[batch], demand.swings[batch], expected)
        out[batch] = chances.reshape(len(batch), days, STEPS_A_DAY, 2)

    weights = in_service[:, None] * (kinds == np.arange(2)[:, None])
    weights = np.where(weights.any(axis=2, keepdims=True), weights, in_service[:, None])
    with np.errstate(invalid="ignore"):
        shares = np.einsum("skd,sdtw->sktw", weights / weights.sum(axis=2, keepdims=True), out)
    step, part = np.divmod((np.arange(24) + 0.5) / STEP_HOURS, 1)
    before, after = (shares[:, :, (step.astype(int) + n) % STEPS_A_DAY] for n in (0, 1))
    return np.asarray(before + part[:, None] * (after - before))


def chances_out(docks: Integers, swings: NDArray[np.int16], riders: Floats) -> Floats:
    """Return the chance of empty and of full at the start of each step: [station, step, way].

    ``swings`` has each step's net change, and its deepest and highest on the way; ``riders`` the
    departures and arrivals that it would bring to a station that can serve them.
    """
    top, row = docks[:, None].astype(np.int16), np.arange(len(docks))
    level = np.arange(docks.max() + 1, dtype=np.int16)
    restocked = np.exp(-0.5 * ((level / top - RESTOCKED_FILL) / FILL_SPREAD) ** 2) * (level <= top)
    restocked = (restocked / restocked.sum(axis=1, keepdims=True)).astype(np.float32)
    net, deepest, highest = swings.T
    leads_to = _destinations(level, top, net)
    fit = _fits(level, -deepest, docks - highest)
    # Where no rider can be served, none is missed.
    silence = np.exp(SILENCE_WEIGHT * np.minimum(riders, MOST_MISSED)).T
    fit[:, row, 0] *= silence[0]
    fit[:, row, docks] *= silence[1]

    past, chances = np.empty_like(fit), restocked
    for step in range(len(fit)):
        past[step] = chances
        moved = np.bincount(leads_to(step).ravel(), (chances * fit[step]).ravel(), chances.size)
        chances = moved.reshape(chances.shape).astype(np.float32)
        chances *= (1 - TRUCK_CHANCE) / chances.sum(axis=1, keepdims=True)
        chances += TRUCK_CHANCE * restocked
    future = np.ones_like(restocked)
    for step in reversed(range(len(fit))):
        after_truck = np.einsum("sl,sl->s", future, restocked)[:, None]
        future = (1 - TRUCK_CHANCE) / after_truck * future + TRUCK_CHANCE
        future = fit[step] * future.take(leads_to(step))
        past[step] *= future
    out = np.stack([past[:, row, 0], past[:, row, docks]]) / np.einsum("tsl->ts", past)
    return np.asarray(out.T, dtype=float)


def _destinations(
    level: NDArray[np.int16], top: NDArray[np.int16], net: NDArray[np.int16]
) -> Callable[[int], Integers]:
    """Return a function of the step that gives where each level goes, in the flattened chances."""
    row, most = np.arange(len(top)), int(top.max())
    by_net = np.clip(level + np.arange(-most, most + 1, dtype=np.int16)[:, None, None], 0, top)
    table = (by_net + len(level) * row[:, None]).reshape(-1, len(level))
    chosen = (np.clip(net, -most, most).astype(np.intp) + most) * len(top) + row
    return lambda step: table.take(chosen[step], axis=0)


def _fits(level: NDArray[np.int16], least: Integers, most: Integers) -> NDArray[np.float32]:
    """Return how well each level fits steps that need a start from ``least`` to ``most``."""
    bounds = np.arange(-_MOST_OVERRUN, len(level) + _MOST_OVERRUN, dtype=np.int16)[:, None]
    overrun = np.maximum(bounds - level, 0)[:, None] + np.maximum(level - bounds, 0)
    table = (SLIP ** np.arange(_MOST_OVERRUN + 1)).astype(np.float32).take(overrun, mode="clip")
    rows, columns = (np.clip(x + _MOST_OVERRUN, 0, len(bounds) - 1) for x in (least, most))
    return np.asarray(table[rows, columns])
