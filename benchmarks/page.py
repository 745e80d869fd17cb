"""How large report.html is at 2,000 stations, and how soon it can be used.

    python -m benchmarks.page [--trips N]

The peer is a bare Folium map of the same stations, opened in the same browser. With
BIKEMEET_REAL_DATA set, New York is measured as well as a generated month.
"""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

import folium
from xstatic.pkg import leaflet

import bikemeet
from benchmarks.timing import timed
from bikemeet_ingest.sample import write_city
from tests.support.browser import find_chromium, launched

RUNS = 5
PAINTED = """() => new Promise(done =>
  requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() / 1000))))"""
ACTIONS = (
    "hour.value = 17; hour.dispatchEvent(new Event('input'))",
    "document.querySelector('[value=meet-2]').click()",
    "document.querySelector('#station-table tbody tr').click()",
    "document.querySelector('#station-table thead button').click()",
)
HEADER = (
    "| input | stations | page, MB | all files written, s | usable, s | bare Folium map, s | ratio "
    "| next hour, s | switch layer, s | open station, s | sort, s |\n" + "|---" * 11 + "|"
)


def write_bare_map(stations, path):
    placed = stations.dropna(subset=["lat", "lon"])
    bare = folium.Map(placed[["lat", "lon"]].median().tolist(), tiles=None, prefer_canvas=True)
    bare.default_js = [("leaflet", Path(leaflet.BASE_DIR, "leaflet.js").as_uri())]
    bare.default_css = [("leaflet_css", Path(leaflet.BASE_DIR, "leaflet.css").as_uri())]
    for place in placed[["lat", "lon"]].to_numpy():
        folium.CircleMarker(place, radius=3).add_to(bare)
    bare.save(path)
    return path


def visit(browser, path, actions):
    """Return the seconds until the page is painted, then the seconds that each action takes."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.goto(path.as_uri())
        seconds = [page.evaluate(PAINTED)]
        for action in actions:
            start = page.evaluate(PAINTED)
            page.evaluate(action)
            seconds.append(page.evaluate(PAINTED) - start)
        return seconds


def medians(browser, path, actions=()):
    visits = [visit(browser, path, actions) for _ in range(RUNS)]
    return [statistics.median(seconds) for seconds in zip(*visits, strict=True)]


def measure(browser, label, analysis, out):
    written, page = timed(lambda: analysis.write(out, tiles="none"))
    usable, *actions = medians(browser, page, ACTIONS)
    [bare] = medians(browser, write_bare_map(analysis.stations, out / "bare.html"))
    figures = [page.stat().st_size / 1e6, written, usable, bare, usable / bare, *actions]
    cells = [label, f"{len(analysis.stations):,}", *(f"{figure:.2f}" for figure in figures)]
    print(f"| {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trips", type=int, default=5_000_000, help="of the generated month")
    trips = parser.parse_args().trips
    if not (chromium := find_chromium()):
        parser.error("needs Chromium: put it on PATH, or set BIKEMEET_CHROMIUM to its path")
    print(HEADER)
    with tempfile.TemporaryDirectory() as folder, launched(chromium) as browser:
        work = Path(folder)
        write_city(work / "trips", stations=2000, trips=trips, days=30, layout="new")
        measure(browser, "generated month", bikemeet.analyze(work / "trips"), work / "month")
        if real_data := os.environ.get("BIKEMEET_REAL_DATA"):
            analysis = bikemeet.analyze(
                Path(real_data, "citibike", "od-202502"),
                boundaries=Path(real_data, "boundaries", "nyc_neighborhoods.geojson"),
            )
            measure(browser, "New York with districts", analysis, work / "new-york")


if __name__ == "__main__":
    main()
