import io
import pickle
import warnings

import pytest
from rich.console import Console

from bikemeet.cli import terminal
from bikemeet_ingest.progress import Stage, Step
from bikemeet_reports import publish
from support.cli import run

HOSTILE = "Quay\x1b]0;title\x07\x9b2J\r\u202eyauQ\u2066"
ACTIVE = set("\x1b\x07\x9b\r\u202e\u2066")


@pytest.fixture
def clock(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(terminal.time, "monotonic", lambda: now[0])
    return now


def test_no_way_of_printing_lets_a_name_act_on_the_terminal(capsys):
    for show in (terminal.say, terminal.warn, terminal.complain, terminal.show_json):
        show(HOSTILE)
    terminal.show_table(HOSTILE, [HOSTILE], [[HOSTILE], ["two\nlines"]])
    with terminal.progress() as progress:
        progress(HOSTILE)
    printed = "".join(capsys.readouterr())
    assert printed.count("yauQ") == 8
    assert "two lines" in printed
    assert not set(printed) & ACTIVE


def test_a_nodes_name_acts_neither_on_the_terminal_nor_from_walk_csv(tmp_path):
    name = "Sq;=2+2\x1b[2J\u202e"
    edges = f"source,target\n{name},b\nb,c\nc,{name}\n"
    (tmp_path / "edges.csv").write_text(edges, encoding="utf-8")
    outcome = run("walk", tmp_path / "edges.csv", "--out", tmp_path / "out")
    written = (tmp_path / "out" / "walk.csv").read_text(encoding="utf-8")
    assert "Sq;=2+2" in outcome.stdout
    assert "Sq;'=2+2" in written
    assert not set(outcome.stdout + outcome.stderr + written) & ACTIVE


def test_a_log_gets_each_stage_once_and_a_long_one_every_ten_seconds(capsys, clock):
    with terminal.progress() as progress:
        for clock[0], stage in [
            (0, Stage("Reading a.csv", 0, 400e6, "bytes")),
            (4, Stage("Reading b.csv", 100e6, 400e6, "bytes")),
            (16, "Matching stations"),
            (20, Stage("Replaying", 0, 2000, "stations")),
            (25, Stage("Replaying", 50, 2000, "stations")),
            (30, Stage("Replaying", 100, 2000, "stations")),
        ]:
            progress(stage)
    assert capsys.readouterr().err.splitlines() == [
        "Reading a.csv",
        "Reading b.csv (100.0 of 400.0 MB, about 12 s left)",
        "Matching stations",
        "Replaying",
        "Replaying (100 of 2,000 stations, about 3 min left)",
    ]


def test_the_moving_line_follows_a_running_query_and_never_goes_back(clock):
    meter, share, console = terminal._Meter(), [0.0], Console(file=io.StringIO(), width=52)
    meter.announce(Stage("Reading a.csv", 0, 8e6, "bytes", running=Step(4e6, lambda: share[0])))
    for clock[0], share[0] in [(2, 0.5), (3, 0.1), (9, 0.1)]:
        console.print(meter)
    first, second, overdue = console.file.getvalue().splitlines()
    assert first.endswith("2.0 of 8.0 MB, about 6 s left")
    assert second.endswith("2.0 of 8.0 MB, about 5 s left")
    assert overdue.rstrip().endswith("2.0 of 8.0 MB")


def test_a_stage_is_plain_text_to_a_callback_that_knows_no_better():
    stage = Stage("Reading", 1, 4, running=Step(2, lambda: 0.5))
    assert pickle.loads(pickle.dumps(stage)) == f"{stage}" == "Reading"


def test_a_file_set_aside_is_told_of_in_one_line_and_other_warnings_pass(tmp_path, capsys):
    (tmp_path / "a.csv").touch()
    with warnings.catch_warnings(record=True):
        others = []
        warnings.showwarning = lambda message, *_: others.append(str(message))
        with terminal.warnings_shown():
            with publish(tmp_path, force=True) as staging:
                (staging / "a.csv").touch()
            warnings.warn("another", stacklevel=1)
    told = f"Warning: {tmp_path / 'a.csv'} was in the way, and is kept as a.kept.csv.\n"
    assert (capsys.readouterr().err, others) == (told, ["another"])
