"""Solve the chain for a new store, so that its first analysis is as quick as the later ones."""

from contextlib import suppress
from pathlib import Path

from bikemeet.city.extent import in_system
from bikemeet.city.inputs import Progress
from bikemeet.city.period import Period
from bikemeet.docks.demand import count_demand
from bikemeet.docks.model import Model
from bikemeet.docks.sizes import known_sizes
from bikemeet_ingest import InputError, read_trips
from bikemeet_ingest.store.folder import MEMO, STATION_MEMO


def prime_store(store: Path, progress: Progress) -> None:
    """Do it only where the trips have a memo and the docks have none."""
    if (store / STATION_MEMO).exists() or not (store / MEMO).exists():
        return
    progress("Forecasting the docks")
    with suppress(InputError), read_trips(store) as data:
        if period := Period.of(data):
            sizes = known_sizes(data, in_system(data), None, None)
            Model.of(data, count_demand(data, period), sizes).solve()
