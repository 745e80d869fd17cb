"""Say what each station table gave the trips' stations, and what may have been lost."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from bikemeet_ingest.columns.words import meanings_of
from bikemeet_ingest.places import metres_apart
from bikemeet_ingest.sources.source import ListedStation, Source, some_of
from bikemeet_ingest.stations.labels import SAME_AREA, SAME_CORNER, Label, Listing
from bikemeet_ingest.stations.naming import Station
from bikemeet_ingest.stations.spelling import clean_id, id_key, plainly_differ

# For each station that a table lists, its labels and their rows.
Matches = Mapping[Station, Sequence[tuple[Label, Listing]]]


def with_account(
    table: Source, matches: Matches, stations: Sequence[Station], sources: Sequence[Source] = ()
) -> Source:
    """Add the numbers matched, named, placed and sized, and warnings if they are few."""
    rows = [[listing.station for _, listing in found] for found in matches.values()]
    counts = {
        "matched": len(rows),
        "named": sum(any(row.name for row in found) for found in rows),
        "placed": sum(any(row.place for row in found) for found in rows),
        "sized": sum(any(row.docks for row in found) for found in rows),
    }
    shortfall = _shortfall(table, counts, stations, matches) if rows else _no_match(table, stations)
    warnings = [shortfall + ("" if rows else _other_ids(sources))] if shortfall else []
    warnings += [*_other_names(matches), *_listed_twice(table, matches)]
    return replace(table, detected=table.detected | counts).warned(*warnings)


def _no_match(table: Source, stations: Sequence[Station]) -> str | None:
    if table.detected.get("ids_refused"):
        return None  # That has a warning of its own.
    if header := table.detected.get("could_be_id"):
        return (
            f"it was not used, since only '{header}' has ids that the trips have, perhaps by "
            f"chance.{_unused(table)} If these are the ids, pass --column 'station_id={header}'."
        )
    ids = {id_key(clean_id(text)) for row in table.stations for text in row.ids}
    if shared := sum(id_key(station.id) in ids for station in stations):
        cause = f"it shares {shared:,} of their ids, but gives them other names or places"
    else:
        ours, theirs = _example(table.stations[0]), stations[0]
        cause = f"it has stations such as {ours}, and they have {_example_of(theirs)}"
    return f"none of these stations is in the trips: {cause}.{_unused(table)}"


def _other_ids(sources: Sequence[Source]) -> str:
    """Point to a second pair of ids in the trips, which may be those of the table."""
    found = (source.detected.get("other_ids") for source in sources)
    ids: Mapping[str, str] = next(filter(None, found), {})
    options = " ".join(f"--column '{role}={header}'" for role, header in ids.items())
    return options and f" The trips have other ids too; to go by those, pass {options}."


def _example(row: ListedStation) -> str:
    return repr(" ".join(filter(None, [*row.ids[:1], row.name])))


def _example_of(station: Station) -> str:
    return repr(" ".join(dict.fromkeys([station.id, station.name])))


def _shortfall(
    table: Source, counts: Mapping[str, int], stations: Sequence[Station], matches: Matches
) -> str | None:
    """Speak up where most stations are left without what this table might have given."""
    half = len(stations) / 2
    unplaced = counts["placed"] <= half <= sum(station.lat is None for station in stations)
    unsized = counts["sized"] <= half <= sum(station.docks is None for station in stations)
    advice = []
    if unplaced and not counts["placed"] and len(table.detected.get("could_be_degrees", [])) > 1:
        advice.append("If two hold degrees, pass --column lat=HEADER --column lon=HEADER.")
    if unsized and 2 * counts["sized"] <= counts["matched"]:
        sizes = table.detected.get("could_be_docks", [])
        advice += [
            f"If '{header}' is the number of docks, pass --column 'docks={header}'."
            for header in [size for size in sizes if size not in table.columns.values()][:2]
        ]
    is_patchy = (unplaced or unsized) and counts["matched"] <= min(half, table.rows / 2)
    headers = [*table.columns.values(), *table.detected.get("unused_columns", [])]
    speaks_of_docks = "docks" in table.columns or any("docks" in meanings_of(h) for h in headers)
    if not (unplaced or advice or is_patchy or (unsized and speaks_of_docks)):
        return None
    missing = [station.name for station in stations if station not in matches]
    return " ".join(
        [
            f"of the {len(stations):,} stations in the trips it names {counts['named']:,}, places "
            f"{counts['placed']:,} and gives the docks of {counts['sized']:,}."
            + (f" It does not list {some_of(missing)}." if missing else "")
            + _unused(table),
            *advice,
        ]
    )


def _unused(table: Source) -> str:
    used = table.columns.values()
    unused = [header for header in table.detected.get("unused_columns", []) if header not in used]
    return f" Its unused columns are {some_of(unused, most=12)}." if unused else ""


def _other_names(matches: Matches) -> Iterator[str]:
    doubtful = [
        f"{station.id} is '{station.name}' in the trips and '{found[0][1].station.name}' there"
        for station, found in matches.items()
        if all(
            listing.listed_id
            and plainly_differ(label.name, listing.station.name)
            and not metres_apart(label.fix, listing.place) <= SAME_CORNER
            for label, listing in found
        )
    ]
    if doubtful:
        yield (
            f"some ids were trusted although it gives them another name: {some_of(doubtful)}. "
            "If they are other docks, correct or delete these rows."
        )


def _listed_twice(table: Source, matches: Matches) -> Iterator[str]:
    """Name ids that have rows far apart, where neither a name nor a fix chose among them."""
    by_id: dict[str, list[ListedStation]] = {}
    for row in table.stations:
        for text in set(map(clean_id, row.ids)):
            by_id.setdefault(text, []).append(row)
    doubtful = [
        station.id
        for station, [(label, listing), *_] in matches.items()
        if listing.listed_id and not (label.fix or label.name)
        if any(
            metres_apart(row.place, listing.place) > SAME_AREA for row in by_id[listing.listed_id]
        )
    ]
    if doubtful:
        yield f"it lists {some_of(doubtful)} at more than one place, and the last row was used."
