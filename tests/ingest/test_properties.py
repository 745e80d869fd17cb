"""However a table is saved, ordered and split, it reads as a plain count says it should."""

import csv
import gzip
import tempfile
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from support.trip_files import (
    CAFE,
    HEADER,
    MILL,
    NOWHERE,
    QUAY,
    TOWN,
    as_csv,
    listed,
    read,
    read_with_table,
    town_table,
    trip,
    write,
    zipped,
)

STATIONS = [QUAY, MILL, CAFE, ('St "Olav"; north', "5379.15", 50.13, -4.16), NOWHERE]
TIME_FORMS = ["%Y-%m-%d %H:%M:%S.%f", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%d.%m.%Y %X"]
# After the 12th, so that each file shows which comes first, the day or the month.
STARTS = st.datetimes(datetime(2024, 6, 13), datetime(2024, 6, 29)).map(
    lambda start: start.replace(microsecond=0)
)
TRIPS = st.lists(
    st.tuples(st.sampled_from(STATIONS), st.sampled_from(STATIONS), STARTS), max_size=9
)
PACKAGES = {
    "csv": lambda content: content,
    "csv.gz": gzip.compress,
    "zip": lambda content: zipped({"trips.csv": content}),
}


def respelt(row, time_form, delimiter, padding):
    cells = dict(zip(HEADER, map(str, row), strict=True))
    for header in ("started_at", "ended_at"):
        cells[header] = datetime.fromisoformat(cells[header]).strftime(time_form)
    for header in HEADER:
        if delimiter == ";" and header.endswith(("lat", "lng", "station_id")):
            cells[header] = cells[header].replace(".", ",")
    return {header: f"{padding}{cell}{padding}" for header, cell in cells.items()} | {"note": "x"}


@st.composite
def saved_file(draw, rows):
    def choose(*options):
        return draw(st.sampled_from(options))

    delimiter, time_form, padding = choose(*",;\t|"), choose(*TIME_FORMS), choose("", " ")
    order = draw(st.permutations([*HEADER, "note"]))
    header = [choose(str, str.upper, str.title)(name) for name in order]
    spelt = [respelt(row, time_form, delimiter, padding) for row in rows]
    body = [[cells[name] for name in order] for cells in spelt]
    for extra in draw(st.lists(st.sampled_from([[], [""] * len(order), header]), max_size=2)):
        body.insert(draw(st.integers(0, len(body))), extra)
    newline, quoting = choose("\n", "\r\n", "\r"), choose(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    text = as_csv(body, header, delimiter=delimiter, lineterminator=newline, quoting=quoting)
    title = choose("", f"Trips, June{newline}{newline}")
    suffix = choose(*PACKAGES)
    encoding = choose("utf-8", "utf-8-sig", "utf-16", "cp1252")
    return suffix, PACKAGES[suffix]((title + text).encode(encoding))


@given(TRIPS, st.data())
def test_any_saved_form_order_and_split_gives_the_same_trips(trips, data):
    trips = [(QUAY, MILL, datetime(2024, 6, 13, 8, 0, 1)), *trips]
    rows = [trip(a, b, str(start), ride=f"R{n}") for n, (a, b, start) in enumerate(trips)]
    repeats = data.draw(st.lists(st.sampled_from(rows), max_size=2))
    rows = data.draw(st.permutations(rows + repeats))
    cut = data.draw(st.integers(0, len(rows)))
    with tempfile.TemporaryDirectory() as folder:
        for name, piece in zip("ab", (rows[:cut], rows[cut:]), strict=True):
            suffix, content = data.draw(saved_file(piece))
            write(Path(folder, f"{name}.{suffix}"), content)
        reading = read(folder)

    whole = [(a, b) for a, b, _ in trips if NOWHERE not in (a, b)]
    used = {station[1]: [station[0], *station[2:]] for pair in whole for station in pair}
    ends = [(a[1], str(start), -1, True) for a, _, start in trips]
    ends += [(b[1], str(start + timedelta(minutes=10)), 1, True) for _, b, start in trips]
    assert reading.od == Counter((a[1], b[1]) for a, b in whole)
    assert reading.stations[["name", "lat", "lon"]].T.to_dict("list") == used
    assert sorted(reading.events) == sorted(end for end in ends if end[0] in used)
    assert reading.dropped == +Counter(no_station=len(trips) - len(whole), duplicate=len(repeats))


@settings(max_examples=20)
@given(
    order=st.permutations(range(8)),
    nonsense=st.sets(st.integers(0, 7)),
    shift=st.sampled_from([(0, 0), (-8, -76), (-18, 29), (-83, -61), (-11, 124)]),
    fields=st.sampled_from([["station_id"], ["station_name"], ["station_id", "lat", "lon"]]),
)
def test_other_headers_or_another_order_give_the_same_places_or_a_warning(
    order, nonsense, shift, fields
):
    town = [(i, n, y + shift[0], x + shift[1], docks) for i, n, y, x, docks in TOWN]
    table = town_table(town).assign(
        altitude=[35.25, 35.5, 35.12, 35.75, 35.31, 35.44],
        fid=range(1, 7),
        bikes=[3, 9, 0, 7, 1, 4],
    )
    table.columns = [f"zq{'abcdefgh'[n]}" if n in nonsense else h for n, h in enumerate(table)]
    with tempfile.TemporaryDirectory() as folder:
        reading = read_with_table(Path(folder), table.iloc[:, order], *fields, town=town)
    is_right = listed(reading, "lat", "lon") == [[round(y, 4), round(x, 4)] for *_, y, x, _ in town]
    assert is_right or (nonsense & {2, 3} and "was taken for latitude" in reading.warned)
    assert listed(reading, "docks") == [[row[4]] for row in town] or "docks of 0" in reading.warned
