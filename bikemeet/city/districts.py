"""Totals for the districts of a boundary file."""

from pathlib import Path

import geopandas as gpd
import pandas as pd

from bikemeet_ingest import InputError

OUTSIDE = "(outside)"
_NAME_WORDS = ("name", "district", "neighbo", "ward", "quartier", "nom", "barrio", "label", "boro")
_STATION_TOTALS = ["departures", "arrivals", "net_flow", "od_rank"]
_NEED_TOTALS = ["need_per_day", "bring_per_day", "remove_per_day"]


def read_boundaries(path: str | Path) -> gpd.GeoDataFrame:
    """Return ``district`` and ``geometry`` in degrees; areas of one name become one district."""
    if not Path(path).exists():
        raise InputError(f"{path}: no such file. Check the path given to --boundaries.")
    try:
        areas = gpd.read_file(path)
    except (RuntimeError, ValueError, OSError) as error:
        raise InputError(
            f"{path}: cannot be read as boundaries. Give GeoJSON, a GeoPackage or a shapefile."
        ) from error
    if isinstance(areas, gpd.GeoDataFrame):
        areas = areas[areas.geom_type.isin(["Polygon", "MultiPolygon"])]
    if not isinstance(areas, gpd.GeoDataFrame) or areas.empty:
        raise InputError(f"{path}: holds no polygons. Give --boundaries a file of areas.")
    shapes = (areas.to_crs(4326) if areas.crs else areas.set_crs(4326)).geometry
    if not (abs(shapes.total_bounds) <= [180, 90, 180, 90]).all():
        raise InputError(
            f"{path}: its coordinates are not degrees, and it does not say what they are. "
            "Save it with its projection (for a shapefile, the .prj)."
        )
    shapes = shapes.force_2d().make_valid(method="structure", keep_collapsed=False)
    named = gpd.GeoDataFrame({"district": _names(areas)}, geometry=shapes)
    return named.dissolve("district").reset_index()


def _names(areas: gpd.GeoDataFrame) -> pd.Series:
    """Use the most detailed column that is headed like a name, or else of any text."""
    columns = areas.drop(columns=areas.geometry.name)
    text = [name for name in columns if pd.api.types.is_string_dtype(columns[name].dropna())]
    plain = [
        name for name in columns if name in text or pd.api.types.is_numeric_dtype(columns[name])
    ]
    titled = [name for name in plain if any(word in str(name).lower() for word in _NAME_WORDS)]
    numbered = pd.Series([f"District {n + 1}" for n in range(len(areas))], areas.index)
    if not (candidates := [name for name in titled if name in text] or titled or text):
        return numbered

    def detail(name: object) -> tuple[bool, int]:
        is_code = str(name).lower().endswith(("code", "id"))
        return not is_code, columns[name].nunique()

    return columns[max(candidates, key=detail)].convert_dtypes().astype(str).fillna(numbered)


def locate(stations: pd.DataFrame, boundaries: gpd.GeoDataFrame) -> pd.Series:
    """Return each station's district; where several overlap, the first by name."""
    places = gpd.points_from_xy(stations["lon"], stations["lat"], crs=4326)
    inside = gpd.GeoDataFrame(geometry=places).sjoin(boundaries, predicate="intersects")
    return inside["district"].groupby(level=0).min().reindex(stations.index).fillna(OUTSIDE)


def district_table(
    stations: pd.DataFrame, need: pd.DataFrame, boundaries: gpd.GeoDataFrame
) -> gpd.GeoDataFrame:
    """Add up the stations of each district that has any, greatest need first."""
    groups = stations.join(need).groupby("district")
    totals = groups[_STATION_TOTALS + _NEED_TOTALS].sum(min_count=1)
    totals.insert(0, "stations", groups.size())
    table = totals.reset_index().merge(boundaries, on="district", how="left")
    order = (-table["need_per_day"]).where(table["district"] != OUTSIDE).sort_values(kind="stable")
    return gpd.GeoDataFrame(table.loc[order.index].reset_index(drop=True), crs=4326)
