import numpy as np
import pandas as pd
import pytest

from bikemeet import OptionError
from bikemeet.city.dock_counts import DockCounts


@pytest.mark.parametrize(
    ("given", "typed"),
    [
        (None, []),
        (np.int64(19), ["19"]),
        ("Mill = Quay=60", ["Mill = Quay=60"]),
        ({"Quay": 60.0, 72: "8"}, ["Quay=60", "72=8"]),
        (pd.Series({"Quay": 60}), ["Quay=60"]),
        ([{"Quay": 60}, 19], ["19", "Quay=60"]),
    ],
)
def test_sizes_come_as_text_numbers_or_mappings(given, typed):
    assert DockCounts.parse(given).as_typed() == typed


@pytest.mark.parametrize(
    "given", [0, -3, 2.5, True, "many", "Quay=", {"Quay": None}, [12, 14], 10**9, pd.DataFrame()]
)
def test_a_size_that_is_none_is_refused_by_name(given):
    with pytest.raises(OptionError, match="--docks"):
        DockCounts.parse(given)
