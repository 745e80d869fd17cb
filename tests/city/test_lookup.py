import pandas as pd
import pytest

from bikemeet import InputError
from bikemeet.city.lookup import find_station

STATIONS = pd.DataFrame(
    {
        "id": ["72", "JC018", "JC019", "JC020"],
        "name": ["Grove St PATH", "72", "City Hall", "City Hall"],
        "merged_ids": [(), ("3220",), (), ()],
    }
)


@pytest.mark.parametrize(
    ("text", "row"), [(72, 0), ("jc019", 2), (" grove st path", 0), ("3220", 1)]
)
def test_a_station_is_found_by_id_name_or_former_id(text, row):
    assert find_station(STATIONS, text, "--start") == row


def test_a_shared_name_asks_for_the_id():
    with pytest.raises(InputError, match=r"Give an id: .*JC019.*JC020"):
        find_station(STATIONS, "City Hall", "--start")


def test_part_of_a_name_is_suggested_but_not_assumed():
    with pytest.raises(InputError, match='nearest are "Grove St PATH"'):
        find_station(STATIONS, "path", "--start")
