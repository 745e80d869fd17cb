import itertools

import numpy as np
import pytest

import bikemeet
from bikemeet.docks import hindcast
from bikemeet.docks.swings import STEPS_A_DAY, step_of
from support.trips import trip, write_trips


def by_enumeration(docks, swings, riders):
    """Weigh every path of levels at the steps' starts."""
    levels = np.arange(docks + 1)
    restocked = np.exp(
        -0.5 * ((levels / docks - hindcast.RESTOCKED_FILL) / hindcast.FILL_SPREAD) ** 2
    )
    restocked /= restocked.sum()
    total = np.zeros((len(swings), docks + 1))
    for path in itertools.product(levels, repeat=len(swings)):
        weight = restocked[path[0]]
        for step, (level, (net, low, high)) in enumerate(zip(path, swings, strict=True)):
            missed = np.minimum(riders[step], hindcast.MOST_MISSED) @ [level == 0, level == docks]
            weight *= hindcast.SLIP ** (max(-level - low, 0) + max(level + high - docks, 0))
            weight *= np.exp(hindcast.SILENCE_WEIGHT * missed)
            for following in path[step + 1 : step + 2]:
                untouched = following == min(max(level + net, 0), docks)
                truck = hindcast.TRUCK_CHANCE
                weight *= (1 - truck) * untouched + truck * restocked[following]
        total[range(len(path)), path] += weight
    return (total / total.sum(axis=1, keepdims=True))[:, [0, docks]]


@pytest.mark.parametrize("rush", [[3, -1, 3], [6, 0, 6], [-6, -6, 0]])
def test_the_two_passes_equal_a_sum_over_all_paths(rush):
    swings = np.array([[-2, -2, 0], [0, 0, 0], rush, [1, 0, 2], [-1, -1, 0]], dtype=np.int16)
    riders = np.random.default_rng(0).uniform(0, 4, (5, 2))
    found = hindcast.chances_out(np.array([2, 4]), np.stack([swings] * 2), np.stack([riders] * 2))
    for docks, chances in zip((2, 4), found, strict=True):
        assert chances == pytest.approx(by_enumeration(docks, swings, riders), abs=1e-5)


def test_the_hindcast_finds_when_simulated_docks_were_out():
    rng = np.random.default_rng(0)
    stations, steps, docks = 60, 250, 12
    level, swings = np.full(stations, 5), np.zeros((stations, steps, 3), dtype=np.int16)
    was_out = np.zeros((stations, steps, 2), dtype=bool)
    for step in range(steps):
        start = level
        was_out[:, step] = level[:, None] == [0, docks]
        for change in rng.choice([-1, 0, 1], (10, stations), p=[0.1, 0.8, 0.1]):
            level = np.clip(level + change, 0, docks)
            swings[:, step, 1] = np.minimum(swings[:, step, 1], level - start)
            swings[:, step, 2] = np.maximum(swings[:, step, 2], level - start)
        swings[:, step, 0] = level - start
    found = hindcast.chances_out(np.full(stations, docks), swings, np.ones(was_out.shape))
    assert np.mean((found - was_out) ** 2) < 0.1 * was_out.var()


def test_times_outside_the_latest_days_are_in_no_step():
    hours = np.array([-500, 239, 240, 263, 264, 290, 312, 900])
    assert step_of(3600 * hours, np.array([10, 12])).tolist() == [
        *(-1, -1, 0, STEPS_A_DAY - 1, -1, STEPS_A_DAY + 1, -1, -1)
    ]


def test_of_two_stations_with_equal_rates_the_one_left_to_run_dry_is_likelier_empty(tmp_path):
    """Each lends 12 bikes in all and gets them back; station 2 stands empty in between."""
    steady = [(1, 0, day) for day in range(12)] + [(0, 1, day) for day in range(12)]
    drained = [(2, 0, 0)] * 12 + [(0, 2, 11)] * 12
    trips = [trip(a, b, day, 9 if a else 15) for a, b, day in steady + drained]
    docks = bikemeet.analyze(write_trips(tmp_path / "a.csv", trips), docks=12).docks
    assert docks["empty_hours_per_day"][2] > docks["empty_hours_per_day"][1] + 3


def test_a_quiet_station_is_not_called_empty_for_a_lull(tmp_path):
    busy = [trip(a, 1 - a, day, hour) for a in (0, 1) for day in range(30) for hour in (9, 15)]
    lull = [trip(2, 0, 10, 9)] * 18 + [trip(0, 2, 29, 9)] * 18
    need = bikemeet.analyze(write_trips(tmp_path / "a.csv", busy + lull)).rebalancing
    assert need.set_index("id").loc["S2", ["empty_hours", "full_hours"]].tolist() == ["", ""]
