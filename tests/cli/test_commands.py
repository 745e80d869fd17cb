import inspect
import shutil
from pathlib import Path

import pytest

import bikemeet
from bikemeet.city.inputs import TripOptions
from bikemeet.cli.analyze import analyze
from support.cli import run
from support.trips import trips_of, write_trips

SAMPLE = Path(__file__).parents[2] / "data"
REPORT = {
    *("stations.csv", "od.csv", "encounters.csv", "rebalancing.csv", "moves.csv"),
    *("summary.json", "stations.geojson", "report.xlsx", "report.html"),
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    return bikemeet.analyze(SAMPLE).write(tmp_path_factory.mktemp("report")).parent


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir() if path.is_file()}


def test_analyze_tells_what_it_read_found_and_wrote():
    outcome = run("analyze", SAMPLE)
    assert outcome.status == 0
    assert contents("bikemeet-report").keys() >= REPORT
    top = bikemeet.analyze(SAMPLE).rebalancing["name"][0]
    for expected in ("2,400 rows", "no_station", "lambda_2", top, "report.html", "generated"):
        assert expected in outcome.stdout
    assert "Reading" in outcome.stderr
    assert "Reading" not in outcome.stdout


def test_every_keyword_of_analyze_is_an_option_and_arrives(tmp_path):
    keywords = {*inspect.signature(bikemeet.analyze).parameters, *TripOptions.__annotations__}
    assert keywords - inspect.signature(analyze).parameters.keys() == {"progress", "options"}
    outcome = run(
        *("analyze", SAMPLE, "--json", "--quiet", "--bikes", "2,4", "--mode", "continuous"),
        *("--trips-per-bike", 5, "--start", "GC0003", "--close", "GC0001", "--from", "2024-04-02"),
        *("--to", "2024-04-08", "--hours", "6-22", "--days", "weekdays", "--rider", "member"),
        *("--min-trips", 2, "--month-first", "--column", "bike_id=bikeid", "--encoding", "utf-8"),
    )
    assert outcome.json["options"] == {
        "bikes": [2, 4],
        "mode": "continuous",
        "trips_per_bike": 5,
        "start": ["GC0003"],
        "close": ["GC0001"],
        "from_date": "2024-04-02",
        "to_date": "2024-04-08",
        "hours": "6-22",
        "days": "weekdays",
        "rider": "member",
        "min_trips": 2,
        "day_first": False,
        "column": ["bike_id=bikeid"],
        "encoding": "utf-8",
    }
    assert outcome.json["dropped"]["filtered"] > 0
    assert outcome.stderr == ""


@pytest.mark.parametrize(
    ("arguments", "named", "status"),
    [
        (["missing"], "missing", 1),
        (["empty"], "empty", 1),
        (["recipes.csv"], "recipes.csv", 1),
        (["broken.zip"], "broken.zip", 1),
        ([SAMPLE, "--start", "Elm Street"], "Elm St &", 1),
        ([SAMPLE, "--from", "2031-01-01"], "--from", 1),
        ([SAMPLE, "--hours", "noon"], "--hours", 2),
        ([SAMPLE, "--bikes", "0"], "--bikes", 2),
    ],
)
def test_bad_input_gets_a_short_error_and_leaves_the_last_report(report, arguments, named, status):
    Path("empty").mkdir()
    Path("recipes.csv").write_text("dish,minutes\nsoup,20\n", encoding="utf-8")
    Path("broken.zip").write_bytes(b"PK\x03\x04 and then nothing")
    shutil.copytree(report, "out")
    outcome = run("analyze", *arguments, "--out", "out", "--quiet")
    assert (outcome.status, outcome.stdout) == (status, "")
    assert outcome.stderr.startswith("Error: ")
    assert named in outcome.stderr
    assert len(outcome.stderr.splitlines()) <= 2
    assert contents("out") == contents(report)


def test_an_occupied_folder_is_refused_before_any_work():
    Path("stations.csv").write_text("mine", encoding="utf-8")
    outcome = run("analyze", SAMPLE, "--out", ".")
    assert outcome.status == 1
    assert "Reading" not in outcome.stderr
    assert Path("stations.csv").read_text(encoding="utf-8") == "mine"


def test_names_are_not_markup_on_the_terminal():
    file = write_trips(Path("a.csv"), trips_of([[3, 9], [5, 1]]))
    file.write_text(file.read_text("utf-8").replace("Stop 0", "[/bold]\x1b[2J:bike:"), "utf-8")
    stdout = run("analyze", file).stdout
    assert "[/bold]" in stdout
    assert ":bike:" in stdout
    assert "\x1b" not in stdout


def test_open_shows_the_page(monkeypatch):
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    outcome = run("analyze", SAMPLE, "--open")
    assert opened == [Path("bikemeet-report/report.html").resolve().as_uri()]
    assert "No browser" in outcome.stderr


def test_the_demo_replaces_its_own_city_and_can_be_validated():
    small = "--stations", 12, "--trips", 4000, "--json"
    assert run("demo", *small).json["generated"] is True
    assert run("demo", *small, "--days", 20).json["period"]["days"] == 20
    outcome = run("validate", "bikemeet-demo/trips", "--json")
    assert [row["ranking"] for row in outcome.json["scores"]] == [
        "need",
        "encounter",
        "trips",
        "net_flow",
        "relocations",
    ]
    assert len(list(Path("bikemeet-demo/trips").glob("*.csv"))) == 2
    assert Path(outcome.json["plot"]).read_bytes().startswith(b"\x89PNG")
    assert "Departures plus arrivals" in run("validate", "bikemeet-demo/trips").stdout


def test_meet_answers_in_words_and_in_json():
    arguments = "meet", SAMPLE, "--start", "GC0001", "--start", "GC0002", "--at", "GC0009"
    result = run(*arguments, "--json").json
    assert sum(station["probability"] for station in result["stations"]) == pytest.approx(1)
    assert result["mean_time"] < result["at"]["mean_time"]
    assert f"They meet at {result['at']['name']}" in run(*arguments).stdout
    assert "hours on average" in run(*arguments, "--mode", "continuous").stdout


def test_meet_says_when_bikes_never_do():
    arguments = "meet", write_trips(Path("a.csv"), trips_of([[0, 9], [9, 0]])), "--start", "S0"
    assert "never meet" in run(*arguments, "--start", "S1").stdout
    assert run(*arguments, "--start", "S1", "--json").json["mean_time"] is None


def test_a_store_gives_the_report_of_its_files(report):
    assert run("ingest", SAMPLE, "--store", "store", "--json").json["rows_added"] == 2_400
    assert "Added 0 rows" in run("ingest", SAMPLE, "--store", "store").stdout
    run("analyze", "store", "--out", "out")
    tables = [name for name in REPORT if name.endswith(".csv")]
    assert [contents("out")[name] for name in tables] == [contents(report)[name] for name in tables]


def test_compare_writes_a_table_and_a_map(report):
    run("analyze", SAMPLE, "--close", "GC0005", "--out", "after")
    assert "1 only before" in run("compare", report, "after").stdout
    assert contents("bikemeet-comparison").keys() >= {"changes.csv", "comparison.html"}
    changes = run("compare", report, "after", "--json").json["changes"]
    assert [row["rank_after"] for row in changes if row["status"] == "closed"] == [None]
