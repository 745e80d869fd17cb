import numpy as np
import pandas as pd
import pytest
from scipy.stats import spearmanr

import bikemeet
from bikemeet_ingest.sample import write_city
from support.chains import dense
from support.trips import trips_of, wandering_bikes, write_trips


@pytest.fixture(scope="module")
def months(tmp_path_factory):
    return write_city(
        tmp_path_factory.mktemp("city"), stations=25, trips=16_000, days=61, layout="old"
    )


def relocations(file):
    trips = pd.read_csv(file, dtype=str).sort_values("starttime")
    left, taken = trips.groupby("bikeid")["end station id"].shift(), trips["start station id"]
    moved = left.notna() & (left != taken)
    return pd.concat([left[moved], taken[moved]]).value_counts()


def test_the_score_is_that_of_analyze_on_the_month_without_its_bike_ids(months, tmp_path):
    april, may = months
    pd.read_csv(april).drop(columns="bikeid").to_csv(tmp_path / "blind.csv", index=False)
    ranked = bikemeet.analyze(tmp_path / "blind.csv").rebalancing.set_index("id")
    work = relocations(may).reindex(ranked.index, fill_value=0)
    before = relocations(april).reindex(ranked.index, fill_value=0)
    validation = bikemeet.validate(months)
    scores = validation.scores.set_index("ranking")
    for ranking, priority in (
        ("need", -ranked["rank"]),
        ("encounter", -ranked["encounter_rank"]),
        ("relocations", before),
    ):
        assert scores.loc[ranking, "score"] == pytest.approx(
            spearmanr(priority.astype(float), work)[0]
        )
    assert scores.loc["need", "top_fifth_share"] == pytest.approx(work[:5].sum() / work.sum())
    assert validation.summary["relocations_per_day"] == pytest.approx(work.sum() / 31)


def test_a_single_month_is_scored_by_its_halves(months):
    validation = bikemeet.validate(months[0])
    assert set(validation.months["month"]) == {"2024-04-01 to 2024-04-15"}
    assert "first half" in validation.summary["warnings"][0]


def test_bikes_that_follow_the_model_meet_as_often_as_it_predicts(tmp_path):
    rng = np.random.default_rng(0)
    trips = wandering_bikes(dense(rng, 6), rng.uniform(0.1, 0.6, 6), bikes=30, days=60)
    # Swapping two bikes' ids for a while gives the relocations that a score needs.
    trips = [
        (*ride[:4], 3 - ride[4] if ride[4] < 3 and ride[2].day % 9 == 0 else ride[4])
        for ride in trips
    ]
    meetings = bikemeet.validate(write_trips(tmp_path / "a.csv", trips)).summary["meetings"]
    assert meetings["predicted"] == pytest.approx(meetings["observed"], rel=0.03)


def test_files_that_cannot_show_relocations_say_so(tmp_path):
    trips = trips_of(np.full((3, 3), 9))
    with pytest.raises(bikemeet.InputError, match=r"a\.csv: no trips with both bike ids"):
        bikemeet.validate(write_trips(tmp_path / "a.csv", trips))
    with pytest.raises(bikemeet.InputError, match="too few trips"):
        bikemeet.validate(write_trips(tmp_path / "b.csv", [(*ride[:4], 7) for ride in trips]))
    with pytest.raises(bikemeet.OptionError, match="dates only"):
        bikemeet.validate(tmp_path / "b.csv", hours="7-10")


@pytest.mark.parametrize(
    ("files", "target", "trip_count"),
    [
        ("citibike/jc-2019", 0.86, 0.73),
        ("pittsburgh", 0.64, 0.60),
        ("pittsburgh/*rentals*", 0.64, 0.60),
    ],
)
def test_need_foresees_the_real_trucks_in_order_and_size(real_data, files, target, trip_count):
    validation = bikemeet.validate(sorted(real_data.glob(files)))
    scores = validation.scores.set_index("ranking")["score"]
    assert scores["need"] >= target
    assert scores["trips"] == pytest.approx(trip_count, abs=0.005)
    assert 0.5 < validation.summary["need_per_day"] / validation.summary["relocations_per_day"] < 2
