import numpy as np
import pandas as pd
import pytest
from matplotlib.image import imread

from bikemeet import OptionError, paper
from bikemeet_ingest.sample import write_city
from support.cli import run
from support.product_chain import ProductChain


def test_every_figure_is_written_with_its_values(tmp_path):
    write_city(tmp_path / "trips", stations=20, trips=3000, days=3)
    done = run("paper", "--small", "--trips", tmp_path / "trips", "--out", tmp_path / "out")
    assert done.status == 0
    assert "Figure 4: comb 15 of 15" in done.stderr
    for number in range(2, 9):
        assert f"figure{number}.png" in done.stdout
        assert imread(tmp_path / "out" / f"figure{number}.png").std() > 0.05
    written = pd.read_csv(tmp_path / "out" / "figure7.csv", converters={"ratio": float})
    assert written["ratio"].tolist() == paper.figure(7).table["ratio"].tolist()


def test_the_bikes_of_figure_8_agree_with_a_direct_solve_even_without_places(tmp_path):
    counts = np.array([[1, 5, 2], [3, 0, 4], [6, 1, 1]])
    rows = [f"{'ABC'[i]},{'ABC'[j]},{count}" for (i, j), count in np.ndenumerate(counts) if count]
    (tmp_path / "od.csv").write_text("\n".join(["origin,dest,count", *rows]), encoding="utf-8")
    starts = ("--start", "C", "--start", "A", "--start", "A")
    done = run(
        "paper", 8, "--trips", tmp_path / "od.csv", *starts, "-o", tmp_path / "out", "--json"
    )
    assert done.json["pictures"] == [str(tmp_path / "out" / "figure8.png")]
    table = pd.read_csv(tmp_path / "out" / "figure8.csv")
    for bikes in (2, 3):
        direct = ProductChain([counts / counts.sum(axis=1, keepdims=True)] * bikes)
        expected = direct.encounters([2, 0, 0][:bikes])[0]
        np.testing.assert_allclose(table[f"mean_time_{bikes}"], expected, rtol=1e-9)
    assert pd.read_csv(tmp_path / "out" / "figure8-od.csv")["count"].sum() == counts.sum()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("2 1", 2, "no computed figure 1"),
        ("8", 2, "--trips"),
        ("2 --trips trips", 2, "for figure 8"),
        ("8 --trips trips --start a --start b", 2, "1 or 3 --start"),
        ("--trips absent", 1, "absent"),
    ],
)
def test_a_bad_request_is_refused_before_anything_is_written(tmp_path, arguments, status, message):
    done = run("paper", *arguments.split(), "--out", tmp_path / "out")
    assert done.status == status
    assert message in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_file_of_the_user_is_not_overwritten(tmp_path):
    (tmp_path / "figure7.csv").write_text("mine", encoding="utf-8")
    assert run("paper", 6, 7, "--out", tmp_path).status == 1
    assert [path.name for path in tmp_path.glob("figure*")] == ["figure7.csv"]
    assert (tmp_path / "figure7.csv").read_text(encoding="utf-8") == "mine"
    assert run("paper", 7, "--out", tmp_path, "--force").status == 0
    assert (tmp_path / "figure7.kept.csv").read_text(encoding="utf-8") == "mine"


def test_vector_figures_are_a_page_wide_with_greek_letters_and_the_same_each_time(tmp_path):
    [svg] = paper.reproduce([7], tmp_path, format="svg")
    text = svg.read_text(encoding="utf-8")
    assert 'width="504pt"' in text
    assert text.count("χ") == 4
    first, second = (paper.reproduce([7], tmp_path, format="pdf")[0].read_bytes() for _ in "12")
    assert first == second
    assert b"/FontFile2" in first
    assert b"/Type3" not in first
    with pytest.raises(OptionError, match="png, pdf or svg"):
        paper.reproduce([7], tmp_path, format="gif")
