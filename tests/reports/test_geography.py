import numpy as np
import pandas as pd
import pytest
from shapely import Point

from bikemeet_reports.page.geography import Geography


def town(name, lat, lon, weight, side=5):
    """A square of stations 0.003 degrees apart."""
    north, east = np.divmod(np.arange(side**2), side)
    places = {"lat": lat + 0.003 * north, "lon": lon + 0.003 * east}
    return pd.DataFrame({"name": name, **places, "weight": weight})


def geography(*towns):
    return Geography(pd.concat(towns, ignore_index=True))


def test_towns_far_apart_have_a_view_each_and_the_busiest_opens():
    views = geography(town("South", 37.3, -121.9, 10), town("North", 37.8, -122.4, 50)).views()
    assert [view.label for view in views] == [
        "Area 1 of 2: North",
        "Area 2 of 2: South",
        "All stations",
    ]
    assert np.ravel(views[0].bounds) == pytest.approx([37.8, -122.4, 37.812, -122.388])


def test_a_far_station_with_hardly_a_trip_does_not_shrink_the_opening_view():
    views = geography(town("Home", 40, -74, 1000), town("Stray", 45, -73, 1, side=1)).views()
    assert [view.bounds[1][0] for view in views] == pytest.approx([40.012, 45])


def test_the_ground_joins_neighbours_and_leaves_a_river_open():
    ground = geography(town("West", 0, 0, 1), town("East", 0, 0.027, 1)).service_area()
    assert ground.contains(Point(0.0045, 0.0045))
    assert not ground.contains(Point(0.0195, 0.006))
