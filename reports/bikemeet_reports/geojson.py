"""The stations and their results for a GIS."""

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd


def write_geojson(stations: pd.DataFrame, path: Path) -> None:
    """Write a point for each station; one with no known place keeps a feature, with no geometry."""
    points = gpd.GeoSeries.from_xy(stations["lon"], stations["lat"], crs="EPSG:4326")
    placed = stations["lon"].notna() & stations["lat"].notna()
    finite = stations.replace([np.inf, -np.inf], np.nan)
    features = gpd.GeoDataFrame(finite, geometry=points.where(placed))
    text = features.to_json(drop_id=True, ensure_ascii=False, allow_nan=False)
    path.write_text(text + "\n", encoding="utf-8", errors="replace", newline="\n")
