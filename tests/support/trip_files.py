"""Small trip files, and what reading them gives in a form that is easy to compare."""

import csv
import io
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta

import pandas as pd

from bikemeet_ingest import Filters, ReadOptions, TripData, read_trips

HEADER = [
    *("ride_id", "rideable_type", "started_at", "ended_at"),
    *("start_station_name", "start_station_id", "end_station_name", "end_station_id"),
    *("start_lat", "start_lng", "end_lat", "end_lng", "member_casual", "bike_id"),
]
# name, id, latitude, longitude
QUAY = ("Quay", "1", 50.10, 4.10)
MILL = ("Mill", "2", 50.11, 4.12)
CAFE = ("Café du Pont, Sud", "3", 50.12, 4.14)
NOWHERE = ("", "", "", "")


def trip(origin, dest, start="2024-06-03 08:00:10", *, ride="", bike="", **other):
    """Return a row under ``HEADER`` for a ride of ten minutes."""
    end = other.get("end") or datetime.fromisoformat(start) + timedelta(minutes=10)
    kind, rider = other.get("kind", "classic_bike"), other.get("rider", "member")
    stations = [*origin[:2], *dest[:2], *origin[2:], *dest[2:]]
    return [ride, kind, start, str(end), *stations, rider, bike]


def rides(count, *, first=0):
    """Return trips round three stations, an hour apart, each with its own ride id."""
    ring = [QUAY, MILL, CAFE]
    start = datetime(2024, 6, 13, 6, 0, 10)
    return [
        trip(ring[n % 3], ring[(n + 1) % 3], str(start + timedelta(hours=n)), ride=f"R{n}")
        for n in range(first, first + count)
    ]


def as_csv(rows, header=HEADER, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows([header, *rows])
    return text.getvalue()


def write(path, content):
    """Write rows under ``HEADER``, or text, or bytes."""
    content = as_csv(content) if isinstance(content, list) else content
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
    return path


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


@dataclass(frozen=True)
class Reading:
    """``events`` holds (station id, time, change, counted) and ``od`` is keyed by ids."""

    data: TripData
    od: dict
    events: list

    @property
    def dropped(self):
        return {reason: count for reason, count in self.data.dropped.items() if count}

    @property
    def stations(self):
        return self.data.stations.set_index("id")

    @property
    def times(self):
        return sorted(time for _, time, _, _ in self.events)

    @property
    def warned(self):
        return "\n".join(self.data.warnings)

    @property
    def result(self):
        """All that must not depend on how the trips were saved."""
        return self.data.stations.loc[:, :"arrivals"].to_csv(), self.od, self.events, self.dropped


def reading_of(data):
    ids = data.stations["id"].tolist()
    events = [
        (ids[station], str(pd.Timestamp(time, unit="s")), change, counted)
        for batch in data.dock_events()
        for station, time, change, counted in batch.itertuples(index=False)
    ]
    od = {(ids[origin], ids[dest]): count for origin, dest, count in data.od.to_numpy().tolist()}
    assert data.rows_read == data.trips + sum(data.dropped.values())
    return Reading(data, od, events)


def read(*paths, filters=None, **options):
    chosen = Filters.parse(**filters or {})
    with read_trips(paths, options=ReadOptions(**options), filters=chosen) as data:
        return reading_of(data)


# A town of six stations: id, name, latitude, longitude, docks.
TOWN = [
    ("211", "Ash Wharf", 48.8512, 2.3411, 14),
    ("305", "Beech Yard", 48.8634, 2.3522, 22),
    ("218", "Cork Bridge", 48.8456, 2.3733, 18),
    ("440", "Damson Hill", 48.8778, 2.3244, 30),
    ("127", "Elm Market", 48.8391, 2.3655, 14),
    ("362", "Fig Corner", 48.8583, 2.3066, 26),
]


def town_trips(*fields, town=TOWN, first=datetime(2024, 6, 13, 8), days=3):
    """Return a frame with a trip between each two stations, which it gives by these fields."""
    pairs = [(a, b) for a in town for b in town if a != b]
    starts = [first + timedelta(days=n % days, minutes=n) for n in range(len(pairs))]
    frame = pd.DataFrame({"start_time": starts})
    frame["end_time"] = frame["start_time"] + timedelta(minutes=9)
    for field in fields:
        position = ("station_id", "station_name", "lat", "lon").index(field)
        frame[f"start_{field}"] = [a[position] for a, _ in pairs]
        frame[f"end_{field}"] = [b[position] for _, b in pairs]
    return frame


def town_table(town=TOWN):
    return pd.DataFrame(town, columns=["id", "name", "lat", "lon", "docks"])


def read_with_table(folder, table, *fields, name="stations.csv", town=TOWN, **options):
    """Read the town's trips beside a station table: a frame, text or bytes."""
    write(folder / name, table.to_csv(index=False) if isinstance(table, pd.DataFrame) else table)
    town_trips(*fields or ["station_id"], town=town).to_csv(folder / "trips.csv", index=False)
    return read(folder, **options)


def listed(reading, *columns):
    """Return these columns of the stations in the order of ``TOWN``, with 0 for a blank."""
    keys = [row[0] if row[0] in reading.stations.index else row[1] for row in TOWN]
    return reading.stations.loc[keys, list(columns)].fillna(0).round(4).to_numpy().tolist()
