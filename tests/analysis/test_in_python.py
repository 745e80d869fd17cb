"""What a notebook's user gives to an analysis, and gets from it."""

import json
from pathlib import Path

import folium
import nbclient
import nbformat
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import bikemeet
from support.cli import run
from support.product_chain import ProductChain

NOTEBOOK = Path(__file__).parents[2] / "examples" / "tour.ipynb"
MARKUP = '<img src=x onerror="alert(1)">{{7*7}}'


@pytest.fixture(scope="module")
def frame(town):
    return pd.read_csv(town, parse_dates=["started_at", "ended_at"])


@pytest.fixture(scope="module")
def analysis(frame):
    return bikemeet.analyze(frame.replace("Stop 1", MARKUP), docks=3)


def test_a_frame_and_python_values_give_what_the_file_and_text_give(town, frame):
    given = frame.astype({"end_station_id": "category"}).set_index("started_at")
    untouched = given.copy()
    natural = bikemeet.analyze(given, hours=(7, 10), days=range(5), docks={"S1": 60})
    typed = bikemeet.analyze(town, hours="7-10", days="weekdays", docks="S1=60")
    for table in ("stations", "od", "encounters", "rebalancing", "hourly", "docks", "daily"):
        pd.testing.assert_frame_equal(getattr(natural, table), getattr(typed, table))
    assert json.dumps(natural.summary["options"]) == json.dumps(typed.summary["options"])
    assert given.equals(untouched)


@pytest.mark.parametrize(
    "wrong",
    [
        *({name: 3.5j} for name in ("paths", "stations", "status", "boundaries", "zones", "mode")),
        *({name: object()} for name in ("start", "close", "docks", "bikes", "hours", "days")),
        *({name: [5]} for name in ("trips_per_bike", "table_days", "column", "progress", "rider")),
        *({name: [5]} for name in ("from_date", "min_trips", "timezone", "encoding", "day_first")),
        {"boundaries": pd.DataFrame({"name": ["North"]})},
    ],
    ids=lambda wrong: next(iter(wrong)),
)
def test_a_wrong_type_gets_an_error_that_names_the_argument(town, wrong):
    with pytest.raises(bikemeet.OptionError, match=next(iter(wrong)).replace("_", ".")):
        bikemeet.analyze(**{"paths": town, **wrong})


def test_a_warning_reaches_the_callers_line_and_the_terminal_once(tmp_path, town):
    with pytest.warns(bikemeet.DataWarning) as caught:
        summary = bikemeet.analyze(town, table_days=3).summary
    assert [str(warning.message) for warning in caught] == summary["warnings"]
    assert caught[0].filename == __file__
    outcome = run("analyze", town, "--table-days", 3, "--out", tmp_path)
    assert outcome.stderr.count("was not needed") == 1


def test_matrices_are_labelled_by_station(analysis, counts, transitions):
    assert analysis.od_matrix().to_numpy().tolist() == counts.tolist()
    assert analysis.od_matrix().columns.tolist() == ["S0", "S1", "S2", "S3", "S4"]
    assert_allclose(analysis.transition_matrix(), transitions)
    assert analysis.transition_matrix().loc["S0", "S1"] == 90 / 140
    with pytest.raises(bikemeet.OptionError, match=r"network=2.*Choose from \[1\]"):
        analysis.transition_matrix(network=2)


def test_the_graph_has_the_trips_and_can_be_saved(tmp_path, analysis, counts, transitions):
    graph = analysis.graph()
    assert nx.to_numpy_array(graph).tolist() == counts.tolist()
    assert_allclose(nx.to_numpy_array(analysis.graph(1), weight="probability"), transitions)
    nx.write_graphml(graph, tmp_path / "city.graphml")
    assert nx.read_graphml(tmp_path / "city.graphml").nodes["S1"]["name"] == MARKUP


def test_the_geodataframe_has_points_where_places_are_known(frame):
    unplaced = frame.assign(end_lat=frame["end_lat"].mask(frame["end_station_id"] == "S4"))
    stations = bikemeet.analyze(unplaced).geodataframe()
    assert stations.geometry.isna().tolist() == [False] * 4 + [True]
    assert_allclose(stations.get_coordinates(), [[7, 45 + 0.01 * row] for row in range(4)])
    assert {"od_rank", "need_per_day", "turned_away_per_day"} <= set(stations)


@pytest.mark.parametrize("mode", ["sync", "async"])
def test_the_engine_on_the_city_equals_a_direct_solve(analysis, transitions, mode):
    times = analysis.walkers(bikes=2, mode=mode).encounter_times(["S0", "S3"])
    assert times.index.tolist() == ["S0", "S1", "S2", "S3"]
    assert_allclose(times, ProductChain([transitions] * 2, mode).encounters([0, 3])[0])


def test_the_engine_keeps_the_mode_and_pace_of_its_analysis(frame):
    analysis = bikemeet.analyze(frame, mode="continuous", trips_per_bike=6, bikes=3)
    tabled = analysis.encounters.set_index("id")["mean_time"].sort_index()
    assert np.allclose(analysis.walkers(3).encounter_times(), tabled)


def test_a_map_takes_the_users_own_layers(analysis):
    city = analysis.map(layer="need")
    folium.Marker([45, 7], tooltip="Our depot").add_to(city)
    assert isinstance(city, folium.Map)
    assert "Our depot" in city.get_root().render()


def test_names_stay_text_in_what_a_notebook_shows(frame, analysis):
    renamed = frame.replace("Stop 1", MARKUP)
    comparison = bikemeet.compare(analysis, bikemeet.analyze(renamed, docks=3, close="S1"))
    meeting = bikemeet.meet(renamed, start=["S0", "S1"])
    for result in (analysis, comparison, meeting):
        assert "&lt;img src=x" in result._repr_html_()
        assert "<img" not in result._repr_html_()
        assert "{{7*7}}" in result._repr_html_()


def test_the_example_notebook_is_committed_without_outputs_and_runs():
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": NOTEBOOK.parent}}).execute()
    shown = [output.get("data", {}) for cell in code for output in cell.outputs]
    assert sum("text/html" in output for output in shown) >= 4
    assert any("leaflet" in output.get("text/html", "") for output in shown)
