import pandas as pd

from bikemeet_ingest.sample import write_city
from support.cli import run


def test_the_table_the_json_and_the_files_tell_the_same(tmp_path):
    *files, _, now = write_city(tmp_path / "town", stations=6, trips=500, days=2, status=True)
    shown = run("outlook", *files, "--now", now, "--within", "1.5", "--out", tmp_path / "out")
    printed = run("outlook", *files, "--now", now, "--within", "1.5", "--json").json
    written = pd.read_csv(tmp_path / "out/outlook.csv")
    assert written["id"].tolist() == [station["id"] for station in printed["stations"]]
    assert written["name"][0] in shown.stdout
    assert printed["headline"] in shown.stdout
    assert "Warning: The snapshot is of 2024" in shown.stderr
    assert written["id"][0] in (tmp_path / "out/outlook.html").read_text("utf-8")
