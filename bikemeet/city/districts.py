"""Totals for the districts of a boundary file."""

import os
from pathlib import Path
from typing import cast

import geopandas as gpd
import pandas as pd

from bikemeet.city.inputs import Boundaries
from bikemeet_ingest import InputError
from bikemeet_ingest.options import check_type

OUTSIDE = "(outside)"
_NAME_WORDS = ("name", "district", "neighbo", "ward", "quartier", "nom", "barrio", "label", "boro")
_STATION_TOTALS = ["departures", "arrivals", "net_flow", "od_rank"]
_NEED_TOTALS = ["need_per_day", "bring_per_day", "remove_per_day", "net_per_day"]
_DOCK_FIGURES = {
    "turned_away_per_day": "sum",
    "empty_hours_per_day": "mean",
    "full_hours_per_day": "mean",
}
_LOSSES = ["lost_departures_per_day", "lost_returns_per_day"]


def read_boundaries(given: Boundaries) -> gpd.GeoDataFrame:
    """Return ``district`` and ``geometry`` in degrees; areas of one name become one district."""
    kinds = str, os.PathLike, gpd.GeoDataFrame, gpd.GeoSeries
    check_type("boundaries", given, kinds, "a path or a GeoDataFrame")
    if isinstance(given, gpd.GeoDataFrame | gpd.GeoSeries):
        path, areas = "boundaries", _own_copy(given)
    else:
        path, areas = str(given), _read_file(cast("str | Path", given))
    if isinstance(areas, gpd.GeoDataFrame) and areas.active_geometry_name:
        areas = areas[areas.geom_type.isin(["Polygon", "MultiPolygon"])]
    if not isinstance(areas, gpd.GeoDataFrame) or not areas.active_geometry_name or areas.empty:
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


def _read_file(path: str | Path) -> pd.DataFrame:
    if not Path(path).exists():
        raise InputError(f"{path}: no such file. Check the path given to --boundaries.")
    try:
        return gpd.read_file(path)
    except (RuntimeError, ValueError, OSError) as error:
        raise InputError(
            f"{path}: cannot be read as boundaries. Give GeoJSON, a GeoPackage or a shapefile."
        ) from error


def _own_copy(given: gpd.GeoDataFrame | gpd.GeoSeries) -> pd.DataFrame:
    """Return the areas as their file would give them: names in columns, and as plain text."""
    areas = gpd.GeoDataFrame(geometry=given) if isinstance(given, gpd.GeoSeries) else given
    names = set(areas.index.names)
    tells = any(names) or not pd.api.types.is_numeric_dtype(areas.index)
    areas = areas.reset_index(drop=not tells or bool(names & set(areas.columns)))
    return areas.astype(dict.fromkeys(areas.select_dtypes("category"), object))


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
    stations: pd.DataFrame,
    need: pd.DataFrame,
    docks: pd.DataFrame | None,
    outages: pd.DataFrame | None,
    boundaries: gpd.GeoDataFrame,
) -> gpd.GeoDataFrame:
    """Add up the system's stations in each district that has any, greatest need first."""
    own = stations[stations["in_system"]]
    groups = own.join(need[_NEED_TOTALS]).groupby("district")
    totals = groups[_STATION_TOTALS + _NEED_TOTALS].sum(min_count=1)
    totals.insert(0, "stations", groups.size())
    district_of = own.set_index("id")["district"]
    if docks is not None:
        forecast = docks.dropna(subset="turned_away_per_day")
        totals = totals.join(forecast.groupby(forecast["id"].map(district_of)).agg(_DOCK_FIGURES))
    if outages is not None:
        totals = totals.join(_measured(outages, outages["id"].map(district_of)))
    table = totals.reset_index().merge(boundaries, on="district", how="left")
    # The released columns end with the geometry.
    added = table.columns[table.columns.get_indexer(pd.Index(["net_per_day"]))[0] : -1]
    table = table[[*table.columns.drop(added), *added]]
    order = (-table["need_per_day"]).where(table["district"] != OUTSIDE).sort_values(kind="stable")
    return gpd.GeoDataFrame(table.loc[order.index].reset_index(drop=True), crs=4326)


def _measured(outages: pd.DataFrame, district: pd.Series) -> pd.DataFrame:
    """Weigh each station's shares by the time for which they are known."""
    shares, hours = outages[["empty_share", "full_share"]], outages["hours_seen"]
    out, known = (part.mul(hours, axis="index") for part in (shares, shares.notna()))
    means = out.groupby(district).sum() / known.groupby(district).sum()
    return means.join(outages[_LOSSES].groupby(district).sum(min_count=1))


def coverage_warnings(stations: pd.DataFrame) -> list[str]:
    """Warn when the boundaries miss most of the system's trips."""
    own = stations[stations["in_system"]]
    ends = own["departures"] + own["arrivals"]
    missed = ends[own["district"] == OUTSIDE].sum() / max(ends.sum(), 1)
    if own["lat"].isna().all():
        return ["No station's place is known, so none is in a district. Add --stations."]
    if (stations["district"] == OUTSIDE).all():
        return ["No station lies within the --boundaries. Are they of this city?"]
    if missed > 0.5:
        return [
            f"The --boundaries miss most of the trips: {missed:.0%} of the system's departures and "
            "arrivals are in no district. Are they of this city?"
        ]
    return []
