import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import expm
from scipy.stats import poisson

from bikemeet.docks.chain import Chain
from bikemeet.docks.chances import DAYS_UNVISITED, TRUCK_CHANCE, ordinary_days
from bikemeet.docks.demand import DAY_FROM_DAWN
from bikemeet.docks.first_outage import hours_to_outage, steady_hours
from bikemeet.docks.targets import Losses, dawn_targets
from support.docks import commuter_rates, play_hour, within_chance

RUNS = 4000
RATES = st.just(0.0) | st.floats(0.001, 8) | st.floats(8, 300)
DOCKS = st.lists(st.tuples(st.integers(0, 40), RATES, RATES), min_size=1, max_size=5)
YES = np.array([True])


def exponential_and_integral(size, down, up):
    moves = up * np.eye(size + 1, k=1) + down * np.eye(size + 1, k=-1)
    generator = moves - np.diag(moves.sum(axis=1))
    both = expm(np.block([[generator, np.eye(size + 1)], [0 * moves, 0 * moves]]))
    return np.hsplit(both[: size + 1], 2)


def columns(docks):
    return (np.array(column) for column in zip(*docks, strict=True))


@given(DOCKS)
def test_a_step_is_the_matrix_exponential_both_ways(docks):
    sizes, down, up = columns(docks)
    chain = Chain(sizes)
    after, empty, full = chain.forward(chain.at(sizes // 3), down, up)
    losses = Losses.over([np.column_stack([down, up])], sizes, np.ones(len(sizes), dtype=bool))
    for dock, (size, departures, arrivals) in enumerate(docks):
        step, time = exponential_and_integral(size, departures, arrivals)
        cells = (chain.dock == dock) & chain.is_level
        assert_allclose(after[cells], step[size // 3], atol=1e-4)
        assert_allclose([empty[dock], full[dock]], time[size // 3, [0, -1]], atol=3e-4)
        lost = time[:, [0, -1]] @ [departures, arrivals]
        assert_allclose(losses.riders[cells], lost, rtol=3e-4, atol=3e-4)


@given(DOCKS)
def test_a_dock_does_not_feel_the_others_in_its_last_bit(docks):
    sizes, down, up = columns(docks)
    together, alone = Chain(sizes), Chain(sizes[:1])
    many, *_ = together.forward(together.at(sizes // 2), down, up)
    one, *_ = alone.forward(alone.at(sizes[:1] // 2), down[:1], up[:1])
    assert_array_equal(many[: len(one)], one)


@pytest.mark.parametrize(("down", "up"), [(30, 30), (30, 24), (50, 100), (400, 300)])
def test_constant_rates_give_the_geometric_law_and_its_losses(down, up):
    size, rates = np.array([8]), np.tile([float(down), up], (1, 1, 24, 1))
    law = (up / down) ** np.arange(9)
    law /= law.sum()
    before_dawn = ordinary_days(size, size / 2, rates, rates[:, 0])[0, 0, 3]
    assert_allclose(before_dawn, [law[0], law[-1], law @ np.arange(9)], rtol=1e-3)
    one_day, two_days = (
        Losses.over(list(rates[0, 0, :, None]) * days, size, YES).at(size // 2) for days in (1, 2)
    )
    assert two_days - one_day == pytest.approx(24 * (down * law[0] + up * law[-1]), rel=2e-3)


def test_a_flood_of_riders_settles_a_dock_within_the_step():
    chain = Chain(np.array([2]))
    after, empty, _ = chain.forward(chain.at(np.array([1])), np.array([2e7]), np.array([1e7]))
    assert_allclose([*after[1:-1], *empty], np.array([4, 2, 1, 4]) / 7, atol=1e-3)


def test_with_departures_alone_the_loss_is_the_poisson_tail():
    losses = Losses.over([np.array([[2.5, 0]])] * 4, np.array([15]), YES)
    riders = np.arange(80)
    tail = [poisson.pmf(riders, 10) @ np.maximum(riders - bikes, 0) for bikes in range(16)]
    assert_allclose(losses.riders[1:-1], tail, atol=1e-3)
    assert losses.best_start() == 15


def test_an_ordinary_day_agrees_with_a_simulation_of_riders_and_trucks():
    rng, size, stock = np.random.default_rng(1), 12, 5
    mean, today = commuter_rates(), commuter_rates(1.3)
    bikes, seen = np.full(RUNS, stock), np.empty((24, 3, RUNS))
    for rates in [mean] * DAYS_UNVISITED + [today]:
        for hour in DAY_FROM_DAWN:
            played = play_hour(rng, bikes, size, *rates[hour])
            seen[hour] = played.empty, played.full, (bikes + played.bikes) / 2
            bikes = np.where(rng.random(RUNS) < TRUCK_CHANCE[hour], stock, played.bikes)
    hours = ordinary_days(np.array([size]), np.array([stock]), today[None, None], mean[None])[0, 0]
    assert hours[:, :2].max(axis=0).min() > 0.3
    assert within_chance(hours, seen)
    assert not within_chance(np.roll(hours, 1, axis=0), seen)


def test_targets_and_the_worth_of_a_dock_agree_with_a_simulation():
    rates = commuter_rates()[DAY_FROM_DAWN]

    def turned_away(size, start):
        rng, bikes, lost = np.random.default_rng(2), np.full(RUNS, start), 0
        for hour in rates:
            played = play_hour(rng, bikes, size, *hour)
            bikes, lost = played.bikes, lost + played.turned_away
        return lost

    targets = dawn_targets(np.array([16]), YES, rates[None, None])
    best = targets["bikes"].item()
    at_best = turned_away(16, best)
    assert within_chance(targets["turned_away"].item(), at_best)
    assert within_chance(targets["turned_away_from_half"].item(), turned_away(16, 8))
    assert at_best.mean() < turned_away(16, best - 2).mean()
    assert within_chance(targets["gain_per_dock"].item(), at_best - turned_away(17, best + 1))
    assert targets["gain_per_dock"] > 0.3


@pytest.mark.parametrize(("down", "up"), [(2, 2), (0.05, 0.05), (0.1, 0.3), (40, 25), (1, 0)])
def test_time_to_an_outage_at_constant_rates_is_the_gamblers_ruin(down, up):
    size, start = np.array([14]), np.array([5])
    inner = (down + up) * np.eye(13) - up * np.eye(13, k=1) - down * np.eye(13, k=-1)
    solved = np.linalg.solve(inner, np.ones(13))[4]
    rates = np.tile([float(down), up], (1, 24, 1))
    assert steady_hours(size, start, rates[:, 0]) == pytest.approx(solved, rel=1e-9)
    assert hours_to_outage(size, start, rates) == pytest.approx(solved, rel=2e-3)


@pytest.mark.parametrize(("scale", "start"), [(1, 10), (1, 12), (0.3, 8), (0.15, 6)])
def test_time_to_an_outage_agrees_with_a_simulation_of_rush_hours(scale, start):
    rng, rates = np.random.default_rng(3), commuter_rates(scale)[DAY_FROM_DAWN]
    room = 12 + (start == 12)  # A dock that starts full is out when it refuses a return.
    bikes, times, hour = np.full(RUNS, start), [], 0
    while len(bikes):
        played = play_hour(rng, bikes, room, *rates[hour % 24])
        out = np.isfinite(played.first_outage)
        times.extend(hour + played.first_outage[out])
        bikes, hour = played.bikes[~out], hour + 1
    expected = hours_to_outage(np.array([12]), np.array([start]), rates[None])
    assert within_chance(expected.item(), np.array(times))


def test_a_dock_without_riders_keeps_its_bikes_for_ever():
    sizes, nobody = np.array([0, 1, 20]), np.zeros((3, 2, 24, 2))
    hours = ordinary_days(sizes, sizes / 2, nobody, nobody[:, 0])
    assert_allclose(hours[:, 0, 12], [[1, 1, 0], [0.5, 0.5, 0.5], [0, 0, 10]], atol=1e-6)
    targets = dawn_targets(sizes, np.ones(3, dtype=bool), nobody)
    assert targets["bikes"][:, 0].tolist() == [0, 0, 10]
    assert np.isposinf(hours_to_outage(sizes, targets["bikes"][:, 0], nobody[:, 0])).all()
