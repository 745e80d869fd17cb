from xml.etree.ElementTree import parse

import pandas as pd
import pytest

from bikemeet_reports.figures import Drawing, write_walk


@pytest.mark.filterwarnings("error")
def test_times_up_to_the_largest_float_are_drawn_with_plain_ticks(tmp_path):
    times = [1.5, 1e100, 1.7e308]
    nodes = pd.DataFrame({"x": [0, 1, 2], "y": [0, 1, 0]}, list("abc"))
    drawing = Drawing(nodes, pd.DataFrame([[0, 1], [1, 2]]))
    curve = pd.DataFrame({"curve": "slowest", "node": "c", "steps": times, "chance": [0, 0, 0.6]})
    table = pd.DataFrame({"node": nodes.index, "mean_time": times})
    write_walk(table, drawing, curve, tmp_path, title="far", starts=[], format="svg")
    for name in ("walk.svg", "walk-distribution.svg"):
        text = "".join(parse(tmp_path / name).getroot().itertext())
        assert "10¹" in text
        assert "$" not in text
