from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bikemeet


def sum_of_powers(transitions, bikes):
    """Times from stationary starts, by adding up return chances until they have settled."""
    stationary = np.linalg.matrix_power(transitions, 2048)[0]
    share, excess, power = stationary**bikes, 0, np.eye(len(transitions))
    for _ in range(400):
        excess += np.diag(power) ** bikes - share
        power = power @ transitions
    return 1 + excess / share


def read_zip(path):
    with ZipFile(path) as archive, archive.open(path.stem) as file:
        return pd.read_csv(file, dtype=str)


def test_jersey_city_2024_agrees_with_a_calculation_from_the_raw_files(real_data):
    folder = real_data / "citibike" / "jc-2024"
    analysis = bikemeet.analyze(folder)
    assert (analysis.summary["rows_read"], analysis.summary["trips"]) == (340_316, 340_316 - 878)
    assert analysis.summary["dropped"]["no_station"] == 878

    rows = pd.concat(map(read_zip, folder.glob("*.zip")))
    names = analysis.stations.query("network == 1")["name"]
    counts = pd.crosstab(rows["start_station_name"].array, rows["end_station_name"].array)
    counts = counts.loc[names, names].to_numpy()
    for bikes, times in analysis.encounters.groupby("bikes"):
        expected = sum_of_powers(counts / counts.sum(axis=1, keepdims=True), bikes)
        assert_allclose(times.set_index("name").loc[names, "mean_time"], expected, rtol=1e-9)


@pytest.mark.parametrize(
    ("reference", "files", "options"),
    [
        ("od-201705", "od-201705", {}),
        ("od-202502", "od-202502", {}),
        ("nyc-20170609-hour6", "nyc-2017/trips-2017-06-09.csv", {"hours": "6-7"}),
    ],
)
def test_new_york_agrees_with_the_reference_values(real_data, reference, files, options):
    path = real_data.parent / "expected" / f"{reference}.csv"
    expected = pd.read_csv(path, dtype={"id": str}, index_col="id")
    analysis = bikemeet.analyze(real_data / "citibike" / files, **options)
    found = analysis.encounters.query("network == 1").pivot(
        index="id", columns="bikes", values="mean_time"
    )
    found.insert(0, "od_rank", analysis.stations.set_index("id")["od_rank"])
    assert len(found) == len(expected)
    assert_allclose(found.loc[expected.index], expected, rtol=1e-9)


def test_bay_wheels_is_several_networks(real_data):
    analysis = bikemeet.analyze(real_data / "baywheels")
    assert len(analysis.summary["networks"]) >= 2
    assert analysis.moves["km"].max() < 20
