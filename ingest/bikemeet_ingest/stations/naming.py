"""Give each dock the id, name, place and size that the output shows."""

from collections.abc import Sequence
from typing import NamedTuple

from bikemeet_ingest.places import Place
from bikemeet_ingest.stations.labels import Label, Listing
from bikemeet_ingest.stations.spelling import id_key


class Station(NamedTuple):
    id: str
    name: str
    lat: float | None
    lon: float | None
    docks: int | None
    merged_ids: tuple[str, ...]


def describe_docks(docks: Sequence[Sequence[Label]]) -> list[Station]:
    """Describe docks, given each one's labels with the latest last.

    An id that went to another place stays with its latest holder; earlier ones add their name.
    """
    stations = [_describe(labels) for labels in docks]
    taken: set[str] = set()
    for number in sorted(range(len(docks)), key=lambda n: docks[n][-1].recency, reverse=True):
        station = stations[number]
        while station.id in taken:
            station = station._replace(id=f"{station.id} ({station.name})")
        taken.add(station.id)
        stations[number] = station
    return stations


def _describe(labels: Sequence[Label]) -> Station:
    # A row with half a label may be recent and still carry an old name.
    latest_first = sorted(labels, key=lambda label: bool(label.id and label.name))[::-1]
    name = next((label.name for label in latest_first if label.name), "")
    ids = list(dict.fromkeys(label.id for label in latest_first if label.id))
    listings = [label.listing for label in latest_first if label.listing]
    listings.sort(key=lambda listing: not listing.preferred)
    station_id = _shown_id(ids, listings) if ids else name
    lat, lon = _place(labels, listings) or (None, None)
    return Station(
        id=station_id,
        name=name or station_id,
        lat=lat,
        lon=lon,
        docks=next((item.station.docks for item in listings if item.station.docks), None),
        merged_ids=tuple(sorted(set(ids) - {station_id})) if len(ids) > 1 else (),
    )


def _shown_id(ids: Sequence[str], listings: Sequence[Listing]) -> str:
    """Of the spellings of the latest id, the longest has lost no zeros to a spreadsheet."""
    known = [*ids, *(listing.listed_id for listing in listings)]
    return max(sorted(text for text in known if id_key(text) == id_key(ids[0])), key=len)


def _place(labels: Sequence[Label], listings: Sequence[Listing]) -> Place | None:
    """Trust a table over the trips, and among these the label with the most."""
    busiest_first = sorted(labels, key=lambda label: (bool(label.id), label.trips))[::-1]
    places = [listing.place for listing in listings] + [label.fix for label in busiest_first]
    return next(filter(None, places), None)
