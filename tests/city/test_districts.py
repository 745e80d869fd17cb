import geopandas as gpd
import pytest
from shapely import Point, box

import bikemeet


def areas(**columns):
    shapes = [
        box(6.9, 44.9, 7.1, 45.015),
        box(6.9, 45.015, 7.1, 45.025),
        box(6.9, 45.025, 7.1, 45.035),
    ]
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=4326)


@pytest.mark.parametrize(("file", "crs"), [("a.geojson", 4326), ("a.gpkg", 32632), ("a.shp", 3857)])
def test_districts_add_up_their_stations(tmp_path, town, counts, file, crs):
    areas(code=["x", "y", "z"], Name=["South", "North", "North"]).to_crs(crs).to_file(
        tmp_path / file
    )
    analysis = bikemeet.analyze(town, boundaries=tmp_path / file)
    assert analysis.stations["district"].tolist() == ["South"] * 2 + ["North"] * 2 + ["(outside)"]
    districts = analysis.districts.set_index("district")
    assert districts.loc["South", "departures"] == counts[:2].sum()
    assert districts.loc["North", "arrivals"] == counts[:, 2:4].sum()
    assert districts["need_per_day"].sum() == pytest.approx(
        analysis.rebalancing["need_per_day"].sum()
    )
    assert districts.index[-1] == "(outside)"


def test_nameless_areas_are_numbered(tmp_path, town):
    areas().to_file(tmp_path / "a.geojson")
    analysis = bikemeet.analyze(town, boundaries=tmp_path / "a.geojson")
    assert analysis.stations["district"][2] == "District 2"


def test_boundaries_of_another_city_draw_a_warning(tmp_path, town):
    areas().translate(50).to_file(tmp_path / "a.geojson")
    analysis = bikemeet.analyze(town, boundaries=tmp_path / "a.geojson")
    assert "No station lies within" in analysis.summary["warnings"][0]
    assert analysis.write(tmp_path / "out").exists()


def test_files_that_are_not_boundaries_say_so(tmp_path, town):
    gpd.GeoSeries([Point(7, 45)], crs=4326).to_file(tmp_path / "points.geojson")
    (tmp_path / "notes.geojson").write_text("to do", encoding="utf-8")
    areas().to_crs(3857).to_file(tmp_path / "bare.shp")
    (tmp_path / "bare.prj").unlink()
    for file, cause in (
        (tmp_path / "missing.geojson", "no such file"),
        (tmp_path / "notes.geojson", "cannot be read"),
        (tmp_path / "points.geojson", "no polygons"),
        (tmp_path / "bare.shp", "not degrees"),
        (town, "no polygons"),
    ):
        with pytest.raises(bikemeet.InputError, match=f"{file.name}: .*{cause}"):
            bikemeet.analyze(town, boundaries=file)


@pytest.mark.parametrize(
    "remake",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("Name"),
        lambda frame: frame.set_index("Name").geometry,
        lambda frame: frame.astype({"Name": "category"}).set_axis([7, 7, 3]),
        lambda frame: frame.rename_geometry("outline").to_crs(3857),
    ],
)
def test_a_geodataframe_gives_the_districts_of_its_file_and_is_left_alone(town, remake):
    frame = remake(areas(Name=["South", "North", "North"]))
    untouched = frame.copy()
    analysis = bikemeet.analyze(town, boundaries=frame)
    assert analysis.stations["district"].tolist() == ["South"] * 2 + ["North"] * 2 + ["(outside)"]
    assert frame.equals(untouched)
    south = analysis.districts.set_index("district").loc["South"]
    assert south["turned_away_per_day"] == pytest.approx(
        analysis.docks["turned_away_per_day"][:2].sum()
    )


def test_boundaries_that_miss_most_trips_draw_a_warning(town, counts):
    inside = (counts[2].sum() + counts[:, 2].sum()) / (2 * counts.sum())
    with pytest.warns(bikemeet.DataWarning, match=f"miss most of the trips: {1 - inside:.0%}"):
        bikemeet.analyze(town, boundaries=areas().iloc[[1]])
