"""The stations and their results for a GIS."""

import json
from pathlib import Path

import numpy as np
import pandas as pd


def write_geojson(stations: pd.DataFrame, path: Path) -> None:
    """Write a point for each station; one with no known place keeps a feature, with no geometry."""
    finite = stations.replace([np.inf, -np.inf], np.nan)
    rows = finite.astype(object).where(finite.notna(), None).to_numpy().tolist()
    names = list(stations.columns)
    features = [_feature(dict(zip(names, row, strict=True))) for row in rows]
    collection = {"type": "FeatureCollection", "features": features}
    text = json.dumps(collection, ensure_ascii=False, allow_nan=False)
    path.write_text(text + "\n", encoding="utf-8", errors="replace", newline="\n")


def _feature(station: dict[str, object]) -> dict[str, object]:
    place = [station["lon"], station["lat"]]
    point = None if None in place else {"type": "Point", "coordinates": place}
    return {"type": "Feature", "properties": station, "geometry": point}
