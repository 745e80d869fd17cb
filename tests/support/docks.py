"""A dock played rider by rider, which judges the chain, and small towns to forecast."""

from dataclasses import dataclass

import numpy as np

from bikemeet.city.extent import in_system
from bikemeet.city.inputs import open_trips, silently
from bikemeet.city.period import Period
from bikemeet.docks import DockOptions
from bikemeet.docks.measured import measure
from bikemeet.rebalancing import forecast_stations
from support.trips import trip


@dataclass
class Hour:
    """What happened in each of many runs."""

    bikes: np.ndarray
    empty: np.ndarray
    full: np.ndarray
    turned_away: np.ndarray
    first_outage: np.ndarray


def play_hour(rng, bikes, size, departures, arrivals):
    """Draw every rider's moment from a Poisson process, and serve them in turn."""
    runs = len(bikes)
    hour = Hour(bikes.copy(), *np.zeros((3, runs)), np.full(runs, np.inf))
    clock = np.zeros(runs)
    while (clock < 1).any():
        wait = np.minimum(rng.exponential(1 / max(departures + arrivals, 1e-12), runs), 1 - clock)
        hour.empty += wait * (hour.bikes == 0)
        hour.full += wait * (hour.bikes == size)
        clock = np.where(wait < 1 - clock, clock + wait, 1)
        change = np.where(rng.random(runs) * (departures + arrivals) < arrivals, 1, -1)
        wanted = hour.bikes + change * (clock < 1)
        hour.bikes = np.clip(wanted, 0, size)
        hour.turned_away += wanted != hour.bikes
        out = (clock < 1) & (hour.bikes % size == 0)
        hour.first_outage = np.minimum(hour.first_outage, np.where(out, clock, np.inf))
    return hour


def within_chance(value, samples, errors=4.5):
    """Tell whether a value is within so many standard errors of the samples' mean."""
    doubt = samples.std(axis=-1) / np.sqrt(samples.shape[-1])
    return np.all(np.abs(value - samples.mean(axis=-1)) <= errors * doubt + 2 / samples.shape[-1])


def commuter_rates(scale=1.0):
    """[hour, (departures, arrivals)] at a station that people leave at 8 and return to at 18."""
    hours = np.arange(24)
    peaks = [np.exp(-(((hours - peak) / 1.5) ** 2)) for peak in (8, 18)]
    return scale * (0.2 + np.column_stack(peaks) * [5, 4])


def commute(home, work, days, riders=20):
    """Out between 8 and 9, back between 18 and 19."""
    return [
        ride
        for day in days
        for late in np.arange(riders) / riders
        for ride in (trip(home, work, day, 8 + late), trip(work, home, day, 18 + late))
    ]


def shuttle(one, other, days, rounds=30):
    """Busy, but each departure is soon made good."""
    return [
        ride
        for day in days
        for hour in np.linspace(6, 22, rounds)
        for ride in (trip(one, other, day, hour), trip(other, one, day, hour + 0.1))
    ]


def downhill(top, bottom, days, riders=6):
    return [trip(top, bottom, day, 10 + rider / 4) for day in days for rider in range(riders)]


def trips_in(paths, **options):
    return open_trips(paths, options, silently)


def forecast_of(data, default=None, what_if=None, **others):
    """Forecast open trips; ``what_if`` is by id."""
    ids = data.stations["id"].tolist()
    docks = DockOptions(default, {ids.index(id_): n for id_, n in (what_if or {}).items()})
    others.setdefault("measured", measure(data, Period.of(data)))
    return forecast_stations(data, in_system(data), docks=docks, **others)
