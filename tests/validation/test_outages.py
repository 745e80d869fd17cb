import json
from datetime import date

import pandas as pd
import pytest

import bikemeet
from bikemeet.city.period import Period
from bikemeet.docks.track_record import LIFTS, OUTLOOK_OVER_UNCHANGED
from bikemeet.validation.outage_days import choose_days
from bikemeet.validation.outages import SIDES, score_outages
from bikemeet_ingest import Filters, read_trips
from support.cli import run
from support.status import REAL_SETS, local_times, small_town

# Empty and full: the plain dock chain, and the earlier status, as a separate program scored them.
PLAIN_CHAIN = {
    "boston-2021-spring": (3.0, 2.4),
    "boston-2021-12": (3.8, 2.8),
    "jc-2024-03": (3.9, 4.4),
}
STATUS_ALONE = {
    "boston-2021-spring": (3.1, 2.5),
    "boston-2021-12": (4.3, 3.6),
    "jc-2024-03": (3.4, 3.4),
}
# The lifts that fall short of the plain chain's, as the docs give them.
MISSED = {("jc-2024-03", "empty"): 3.82, ("jc-2024-03", "full"): 4.16}


@pytest.fixture(scope="module")
def town(tmp_path_factory):
    """Eight days at ten stations, without bike ids."""
    return small_town(tmp_path_factory.mktemp("town"), stations=10, trips=2_500, days=8)


@pytest.fixture(scope="module")
def validation(town):
    return bikemeet.validate(town[0], status=town[1])


def test_the_lifts_are_those_of_analyze_on_the_earlier_days(town, validation):
    files, rows = town
    times = local_times(rows)
    rows = rows.assign(hour=times.dt.hour, empty=rows["num_bikes_available"] == 0)
    earlier, later = (
        part.groupby(["station_id", "hour"])["empty"].mean().to_numpy()
        for _, part in rows.groupby(times.dt.day >= 5)
    )
    hourly = bikemeet.analyze(files, status=town[1], to_date="2024-04-04").hourly
    scores = validation.outages.set_index("forecast")
    top = hourly["empty_chance"].nlargest(24).index
    assert scores.loc["combined", "empty_lift"] == pytest.approx(later[top].mean() / later.mean())
    assert scores.loc["status", "empty_mean"] == pytest.approx(earlier.mean())
    assert scores.loc["guess", ["empty_lift", "full_lift"]].tolist() == pytest.approx([1, 1])
    test = validation.summary["outages"]
    assert (test["split"], test["stations"]) == ("2024-04-05", 10)
    assert test["empty_share"] == pytest.approx(later.mean())
    alone = bikemeet.analyze(files, to_date="2024-04-04")
    lost = bikemeet.analyze(files, status=town[1], from_date="2024-04-05")
    for result, riders, name in (
        (alone, alone.docks["turned_away_per_day"].sum(), "forecast"),
        (lost, lost.outages.filter(like="lost_").sum(axis=None), "measured"),
    ):
        assert test["turned_away"][name] == pytest.approx(
            100 * riders * 4 / result.summary["trips"]
        )
    groups = validation.calibration.query("forecast == 'combined' and outage == 'empty'")
    assert (groups["real_share"] * groups["station_hours"]).sum() == pytest.approx(later.sum())


def test_status_that_only_follows_the_trips_scores_the_trips_alone(town, validation):
    files, rows = town
    trips = pd.read_csv(files[0]).query("started_at < '2024-04-05'")
    later = bikemeet.validate(trips, status=rows[local_times(rows).dt.day >= 5]).outages
    pd.testing.assert_frame_equal(later, validation.outages[:2], rtol=0.02)


def test_status_that_allows_no_test_says_why(town):
    files, rows = town
    for status, split, message in (
        (rows.assign(last_updated=rows["last_updated"] - 10**7), None, "these dates allow no test"),
        (rows, "2024-05-01", "Choose a --split"),
        (rows.assign(station_id="9" + rows["station_id"]), None, "another city"),
        (rows[rows["station_id"] < "GC0003"], None, "too few stations to score: 2 "),
    ):
        with pytest.raises(bikemeet.InputError, match=message):
            bikemeet.validate(files, status=status, split=split)


def test_the_command_prints_and_writes_the_scores(town, validation, tmp_path):
    folder = town[0][0].parent
    printed = json.loads(run("validate", folder, "--out", tmp_path, "--json").stdout)
    lifts = [row["empty_lift"] for row in printed["outage_scores"]]
    assert lifts == pytest.approx(validation.outages["empty_lift"].tolist())
    written = {path.name for path in tmp_path.glob("[!.]*")}
    assert written == {"outage_scores.csv", "calibration.csv", "validation.png"}
    assert "A guess scores 1" in validation._repr_html_()


@pytest.fixture(scope="module")
def real_scores(real_data):
    found = {}
    for name, (paths, first, split, last) in REAL_SETS.items():
        filters = Filters.parse(from_date=first, to_date=last)
        with read_trips([real_data / path for path in paths], filters=filters) as data:
            assert data.status.timezone == "America/New_York"
            assert data.status.follows_trips
            days = choose_days(data.status, Period.of(data), filters, date.fromisoformat(split))
            scores, _, summary = score_outages(data, days, name)
        found[name] = scores.set_index("forecast"), summary
    return found


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("name", REAL_SETS)
def test_the_forecast_scores_on_real_archives_as_the_docs_say(real_scores, name, side):
    scores, summary = real_scores[name]
    lifts, column = scores[f"{side}_lift"], SIDES.index(side)
    assert lifts["status"] == pytest.approx(STATUS_ALONE[name][column], abs=0.11)
    assert lifts["combined"] >= lifts["status"]
    too_high = scores.loc["chain", f"{side}_mean"] / summary[f"{side}_share"]
    assert 1 / 1.5 < too_high < 1.5
    if missed := MISSED.get((name, side)):
        assert lifts["chain"] == pytest.approx(missed, abs=0.02)
    else:
        assert lifts["chain"] >= PLAIN_CHAIN[name][column]


@pytest.mark.parametrize("name", REAL_SETS)
def test_named_hours_and_riders_turned_away_hold_on_real_archives(real_scores, name):
    summary = real_scores[name][1]
    for side in SIDES:
        assert summary[f"{side}_share_when_named"] > 2 * summary[f"{side}_share"]
    riders = summary["turned_away"]
    assert 0.5 < riders["forecast"] / riders["measured"] < 2


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("forecast", LIFTS)
def test_the_track_record_on_the_page_is_true(real_scores, forecast, side):
    lifts = [round(scores.loc[forecast, f"{side}_lift"], 1) for scores, _ in real_scores.values()]
    assert LIFTS[forecast][side] == (min(lifts), max(lifts))


def test_the_outlook_meets_its_targets_on_real_archives_and_says_so(real_scores):
    ratios = pd.DataFrame([summary["outlook"] for _, summary in real_scores.values()])
    unchanged, usual = (ratios.filter(like=rule).to_numpy() for rule in ("unchanged", "usual"))
    assert unchanged.max() <= 0.65
    assert usual.max() <= 0.9
    assert (unchanged.min(), unchanged.max()) == pytest.approx(OUTLOOK_OVER_UNCHANGED, abs=0.006)
