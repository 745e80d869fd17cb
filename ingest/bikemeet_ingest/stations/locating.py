"""Give stations to trips that have only coordinates: listed ones if near, or else H3 cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import KDTree

from bikemeet_ingest.database import Database, sql
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.limits import MAX_STATIONS
from bikemeet_ingest.packing import pack, pieces_of, unpacked
from bikemeet_ingest.places import METRES_PER_DEGREE
from bikemeet_ingest.sources.source import Source, name_files

AT_STATION = 50  # metres; about the error of a bike's GPS among buildings

_FINEST_BY_DEFAULT, _MOST_BY_DEFAULT = 9, 2_000
# With a smaller share of the ends near them, the stations are not those of these trips.
_LEAST_AT_STATIONS = 0.05

_Sites = tuple[NDArray[np.intp], pd.DataFrame]
"""For each place its site's row or -1, and the sites' id, name, lat and lon."""


@dataclass(frozen=True)
class Located:
    """The sources with stations in all their parts; ``zones`` is the cells' resolution."""

    sources: list[Source]
    zones: int | None = None
    warnings: list[str] = field(default_factory=list)


def locate_trips(database: Database, sources: Sequence[Source], zones: int | None) -> Located:
    loose = [source for source in sources if source.part and source.has_only_places]
    named = [source for source in sources if source.part and not source.has_only_places]
    if not loose:
        unused = ["--zones has no effect, since the trips name their stations."] * (
            zones is not None
        )
        return Located(list(sources), warnings=unused)
    files = name_files(loose)
    spots = database.run(sql("loose_ends"), parts=_parts(loose)).df()
    if spots.empty:
        raise InputError(
            f"{files}: the trips have no stations, and no coordinates in degrees of latitude and "
            "longitude. Name the columns of the stations with --column start_station=HEADER "
            "--column end_station=HEADER, or convert the coordinates."
        )
    warnings = []
    if zones is None:
        site_of, sites = _nearest(spots, _known_stations(database, sources, named))
        share = spots["ends"][site_of >= 0].sum() / max(spots["ends"].sum(), 1)
        if share >= _LEAST_AT_STATIONS or named:
            warnings += [
                f"{files}: {1 - share:.0%} of the trips' ends are over {AT_STATION} m from every "
                "known station, so those trips have no station. To keep them all, pass --zones 9."
            ] * bool(share < 0.9)
            return Located(
                _rewritten(database, sources, loose, spots, (site_of, sites)), None, warnings
            )
        zones = _default_resolution(spots)
        cause = "stations" if sites.empty else "stations, and hardly any end near a listed one"
        warnings.append(
            f"{files}: the trips have no {cause}, so their ends are grouped in H3 cells about "
            f"{_width(zones):,} m across (--zones {zones}), which have no docks."
        )
    elif named:
        loose += named
        spots = database.run(sql("loose_ends"), parts=_parts(loose)).df()
    sources = [replace(source, stations=()) for source in sources]
    return Located(
        _rewritten(database, sources, loose, spots, _cells(spots, zones, files)), zones, warnings
    )


def _parts(sources: Sequence[Source]) -> list[str]:
    return pieces_of(source.part for source in sources)


def _known_stations(
    database: Database, sources: Sequence[Source], named: Sequence[Source]
) -> pd.DataFrame:
    """List the chosen table's stations, or else those of the other trips and of all tables."""
    tables = [source for source in sources if source.preferred] or sources
    rows = database.run(sql("named_places"), parts=_parts(named)).fetchall() if named else []
    for table in sorted(tables, key=lambda table: table.file, reverse=True):
        has_id = "station_id" in table.columns or "station_name" not in table.columns
        rows += [
            (row.ids[0] if row.ids and has_id else None, row.name or None, row.lat, row.lon)
            for row in table.stations
            if row.place
        ]
    stations = pd.DataFrame(rows, columns=["id", "name", "lat", "lon"])
    return stations.astype({"lat": float, "lon": float}).drop_duplicates(["lat", "lon"])


def _nearest(spots: pd.DataFrame, stations: pd.DataFrame) -> _Sites:
    if stations.empty:
        return np.full(len(spots), -1), stations
    metres, rows = KDTree(_in_space(stations)).query(
        _in_space(spots), distance_upper_bound=AT_STATION
    )
    return np.where(np.isfinite(metres), rows, -1), stations


def _in_space(places: pd.DataFrame) -> NDArray[np.float64]:
    lat, lon = np.radians(places["lat"].to_numpy()), np.radians(places["lon"].to_numpy())
    directions = np.column_stack(
        [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    )
    return np.asarray(directions * np.degrees(METRES_PER_DEGREE))


def _cell_numbers(spots: pd.DataFrame, resolution: int) -> NDArray[np.uint64]:
    from h3.api import basic_int as h3

    places = zip(spots["lat"], spots["lon"], strict=True)
    return np.fromiter((h3.latlng_to_cell(*place, resolution) for place in places), np.uint64)


def _default_resolution(spots: pd.DataFrame) -> int:
    """Take cells the size of a station's reach, or larger ones if there would be too many."""
    sample = spots.sort_values(["lat", "lon"]).iloc[:: len(spots) // 100_000 + 1]
    sizes = range(_FINEST_BY_DEFAULT, -1, -1)
    return next(n for n in sizes if len(np.unique(_cell_numbers(sample, n))) <= _MOST_BY_DEFAULT)


def _width(resolution: int) -> int:
    import h3

    return int(float(f"{3**0.5 * h3.average_hexagon_edge_length(resolution, 'm'):.2g}"))


def _cells(spots: pd.DataFrame, resolution: int, files: str) -> _Sites:
    import h3

    numbers, site_of = np.unique(_cell_numbers(spots, resolution), return_inverse=True)
    if len(numbers) > MAX_STATIONS:
        raise InputError(
            f"{files}: --zones {resolution} makes {len(numbers):,} cells, beyond the limit of "
            f"{MAX_STATIONS:,}. Choose a smaller number, for larger cells."
        )
    ids = [h3.int_to_str(number) for number in numbers.tolist()]
    sites = pd.DataFrame(map(h3.cell_to_latlng, ids), columns=["lat", "lon"]).round(7)
    decimals = 3 if resolution <= _FINEST_BY_DEFAULT else 6
    names = [f"Zone {lat:.{decimals}f}, {lon:.{decimals}f}" for lat, lon in sites.to_numpy()]
    return site_of, sites.assign(id=ids, name=names)


def _rewritten(
    database: Database,
    sources: Sequence[Source],
    loose: Sequence[Source],
    spots: pd.DataFrame,
    found: _Sites,
) -> list[Source]:
    site_of, sites = found
    database.load("spots", spots[["lat", "lon"]].assign(site=site_of)[site_of >= 0])
    database.load("sites", sites.assign(site=np.arange(len(sites))))
    targets = {source.part: database.scratch_folder() for source in loose if source.part}
    for part, target in targets.items():
        for number, piece in enumerate(pieces_of([part])):
            rows = sql("located_part", rows=unpacked())
            pack(database, rows, target, number, has_ride=True, pieces=[piece])
    database.run("DROP TABLE spots")
    return [replace(s, part=targets.get(s.part, s.part)) if s.part else s for s in sources]
