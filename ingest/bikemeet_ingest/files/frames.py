"""Write a DataFrame as CSV, so that it goes through the same reader as the file it came from."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from bikemeet_ingest.database import Database
from bikemeet_ingest.errors import OptionError
from bikemeet_ingest.files.conversion import cell_text
from bikemeet_ingest.files.discovery import File
from bikemeet_ingest.files.json_records import scalar

Input: TypeAlias = str | Path | pd.DataFrame
_Column: TypeAlias = "pd.Series[Any]"

_LARGEST_EXACT_FLOAT = 2**53


def as_inputs(value: object, argument: str) -> list[Path | pd.DataFrame]:
    """Take one path or frame as well as several. A Series of counts by pair is a frame too.

    >>> [path.name for path in as_inputs("june.csv", "paths")]
    ['june.csv']
    """
    is_one = isinstance(value, str | bytes | dict | np.ndarray | pd.DataFrame | pd.Series)
    several = value if isinstance(value, Iterable) and not is_one else [value]
    if isinstance(value, pd.Series | np.ndarray) and all(map(_is_path, value)):
        several = value
    return [as_input(item, argument) for item in several]


def as_input(value: object, argument: str) -> Path | pd.DataFrame:
    if isinstance(value, str | os.PathLike):
        return Path(value)
    if isinstance(value, pd.Series) and value.index.nlevels > 1:
        return value.to_frame("count")
    if isinstance(value, pd.DataFrame):
        return value
    raise OptionError(f"{argument}: give a path or a pandas DataFrame, not {type(value).__name__}.")


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def frame_as_file(frame: pd.DataFrame, name: str, database: Database) -> File:
    """Write the frame to a scratch file. The frame itself is left as it is."""
    file = File(name, database.scratch_file(), named=True)
    headers: list[str] = []
    cells: dict[str, _Column] = {}
    selected = []
    for header, column in _columns(frame):
        key = f"c{len(headers)}"
        headers.append(header)
        cells[key] = _plain(column).reset_index(drop=True)
        if isinstance(cells[key].dtype, pd.DatetimeTZDtype):
            cells[key], cells[f"{key}_offset"] = _clock_and_offset(cells[key])
            key = f"{key}::VARCHAR || {key}_offset::VARCHAR"
        selected.append(key)
    if not headers:
        file.path.touch()
        return file
    first_line = ",".join('"{}"'.format(header.replace('"', '""')) for header in headers)
    database.connection.register("frame", pd.DataFrame(cells, copy=False))
    database.run(
        f"COPY (SELECT {', '.join(selected)} FROM frame) TO $target "
        "(FORMAT csv, HEADER false, PREFIX $prefix, SUFFIX E'\\n', PRESERVE_ORDER true)",
        target=str(file.path),
        prefix=first_line + "\n",
    )
    database.connection.unregister("frame")
    return file


def _columns(frame: pd.DataFrame) -> Iterable[tuple[str, _Column]]:
    """Yield the index if it says anything, then the columns, with shapes as coordinates."""
    headers, index = [_header(label) for label in frame.columns], frame.index
    if frame.columns.nlevels == 2 and len(frame.columns.unique(0)) == 1 < len(headers):
        headers = [
            _header(label) for label in frame.columns.get_level_values(1)
        ]  # of a pivot table
    is_square = len(frame) > 1 and set(map(_header, index[: len(headers) + 1])) <= set(headers)
    if is_square or any(index.names) or not (isinstance(index, pd.RangeIndex) and not index.start):
        for level, name in enumerate(index.names):
            if is_square or not name or _header(name) not in headers:
                yield _header(name), pd.Series(index.get_level_values(level))
    for position, header in enumerate(headers):
        column = frame.iloc[:, position]
        if column.dtype.name == "geometry":
            yield from _coordinates(header, column)
        else:
            yield header, column


def _header(label: object) -> str:
    words = map(cell_text, label if isinstance(label, tuple) else [label])
    return " ".join(word for word in words if not word.startswith("Unnamed: ")).strip()


def _coordinates(header: str, column: _Column) -> Iterable[tuple[str, _Column]]:
    """Give a line's two ends, and of any other shape a point on it."""
    import shapely  # whoever has such a column has it, and others need not wait for it

    array: Any = column.array
    shapes = np.asarray(array.to_crs(4326) if array.crs else array)
    with np.errstate(invalid="ignore"):  # a point without coordinates
        points = {header: shapely.point_on_surface(shapes)}
    if (shapely.get_type_id(shapes) == shapely.GeometryType.LINESTRING).any():
        points = {"start": shapely.get_point(shapes, 0), "end": shapely.get_point(shapes, -1)}
    for name, places in points.items():
        yield f"{name} latitude", pd.Series(shapely.get_y(places))
        yield f"{name} longitude", pd.Series(shapely.get_x(places))


def _plain(column: _Column) -> _Column:
    """Undo what pandas made of the types, as far as it would show in the text."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        values = _plain(pd.Series(column.cat.categories)).array
        return pd.Series(values.take(column.cat.codes.to_numpy(), allow_fill=True))
    if isinstance(column.dtype, pd.SparseDtype):
        return _plain(pd.Series(np.asarray(column)))
    if column.dtype.kind == "f":
        known = column.dropna()
        whole = (known.abs() < _LARGEST_EXACT_FLOAT).all() and (known == known.round()).all()
        return column.astype("Int64") if whole else column
    if column.dtype.kind == "M":
        zone = getattr(getattr(column.dtype, "pyarrow_dtype", column.dtype), "tz", None)
        times = column.astype(pd.DatetimeTZDtype("us", zone) if zone else "datetime64[us]")
        is_dates = zone is None and (times.dropna() == times.dropna().dt.normalize()).all()
        return times.dt.strftime("%Y-%m-%d") if is_dates else times
    if column.dtype.kind in "iubm" or pd.api.types.infer_dtype(column) == "string":
        return column
    return column.astype(object).map(lambda value: cell_text(scalar(value)), na_action="ignore")


def _clock_and_offset(times: _Column) -> tuple[_Column, _Column]:
    clock = times.dt.tz_localize(None)
    minutes = (clock - times.dt.tz_convert(None)).dt.total_seconds().fillna(0).astype(int) // 60
    texts = {
        east: "{}{:02}:{:02}".format("-" if east < 0 else "+", *divmod(abs(east), 60))
        for east in minutes.unique().tolist()
    }
    return clock, minutes.astype("category").map(texts)
