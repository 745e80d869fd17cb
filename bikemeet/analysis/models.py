"""Run the engine and the docks side by side, and share the smaller jobs between the two threads."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from bikemeet.analysis import tables
from bikemeet.analysis.alongside import alongside
from bikemeet.city.geography import DistanceDecay, distance_decay, positions
from bikemeet.engine.watching import tell_share, watched
from bikemeet.mobility.chains import BikeChain, chain_holding, find_chains
from bikemeet.mobility.encounters import Motion, encounter_table, find_encounters
from bikemeet.mobility.rates import Rates
from bikemeet.rebalancing import Forecast, plan_moves
from bikemeet.rebalancing.run import Unfinished
from bikemeet_ingest import TripData
from bikemeet_ingest.progress import Advance, Progress, Stage

_ENGINE, _DOCKS = "Computing encounter times", "Forecasting the docks"
_FEW_STATIONS = 300
# A station's forecast and truck moves take as long as the replay of this many trips.
_TRIPS_A_STATION = 4_500
# A core of their own pays for the docks of 5 million trips up to some 3,000 stations.
_CUBED_STATIONS_PER_TRIP = 1_400


@dataclass(frozen=True, eq=False)
class Findings:
    chains: list[BikeChain]
    home: BikeChain | None
    """The network of the starts, if any were given."""
    stations: pd.DataFrame
    od: pd.DataFrame
    encounters: pd.DataFrame
    eigenvalues: pd.DataFrame
    decay: DistanceDecay
    forecast: Forecast
    moves: pd.DataFrame


def run_models(
    data: TripData,
    replay: Callable[[Advance], Unfinished],
    *,
    counts: list[int],
    motion: Motion,
    rates: Rates,
    starts: list[int],
    progress: Progress,
) -> Findings:
    """Once ``replay`` has begun, only it may query the trips."""
    with alongside() as thread:
        if are_even := _docks_are_half_the_work(data):
            thread.keep_a_core()
        replaying = thread.submit(replay, thread.advance)
        forecasting = thread.submit(lambda: replaying.result().finish())
        chains = find_chains(data)
        home = chain_holding(chains, starts, data.stations["name"]) if starts else None
        networks, places = [chain.network for chain in chains], positions(data.stations)
        get_stations = thread.offer(partial(tables.station_table, data, chains))
        if not are_even:
            # Its intervals invert a matrix, and a larger engine leaves neither core nor memory.
            with _engine_share(0, 0.25, progress):
                get_stations()
        get_moves = thread.offer(
            lambda: plan_moves(data.stations, replaying.result().for_trucks, places, networks)
        )
        get_decay = thread.offer(partial(distance_decay, networks, places))
        get_od = thread.offer(partial(tables.od_table, data, chains))
        with _engine_share(0 if are_even else 0.25, 0.95, progress):
            found = find_encounters(
                chains, counts=counts, motion=motion, rates=rates, starts=starts
            )
        eigenvalues = tables.eigenvalue_table(chains)
        thread.wait(replaying, _DOCKS, progress)
        thread.help_out()
        stations, decay, od = get_stations(), get_decay(), get_od()
        encounters = encounter_table(stations, found, motion, rates)
        forecast = thread.wait(forecasting, _DOCKS, progress)
        progress("Planning truck moves")
        moves = get_moves()
    return Findings(chains, home, stations, od, encounters, eigenvalues, decay, forecast, moves)


@contextmanager
def _engine_share(first: float, last: float, progress: Progress) -> Iterator[None]:
    """Show the block's work as that stretch of the engine's stage."""
    progress(Stage(_ENGINE, first, 1))
    with watched(lambda share: progress(Stage(_ENGINE, first + share * (last - first), 1))):
        yield
        tell_share(1)


def _docks_are_half_the_work(data: TripData) -> bool:
    """The engine's work grows as the cube of the stations; the docks' with stations and trips."""
    stations, timed = len(data.stations), data.calendar["trips"].sum()
    most = np.cbrt(_CUBED_STATIONS_PER_TRIP * (timed + _TRIPS_A_STATION * stations))
    return bool(timed and _FEW_STATIONS < stations < most)
