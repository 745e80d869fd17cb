import re

import geopandas as gpd
import pytest
from shapely import box

import bikemeet
from bikemeet_ingest.sample import write_city
from support.browser import find_chromium, launched


@pytest.fixture(scope="session")
def city(tmp_path_factory):
    """A generated city's files: its trips, an archive of its status and one snapshot."""
    folder = tmp_path_factory.mktemp("city")
    files = write_city(folder, stations=14, trips=14_000, days=14, layout="new", status=True)
    [archive] = [path for path in files if "status" in path.name and path.suffix != ".json"]
    return {
        "trips": [path for path in files if "tripdata" in path.name],
        "status": archive,
        "now": next(path for path in files if path.suffix == ".json"),
    }


@pytest.fixture(scope="session")
def analysis(city):
    """A true analysis that has every table."""
    world = gpd.GeoDataFrame({"name": ["World"]}, geometry=[box(-179, -80, 179, 80)], crs=4326)
    return bikemeet.analyze(city["trips"], status=city["status"], boundaries=world)


@pytest.fixture(scope="session")
def what_if(city, analysis):
    """The same trips with the neediest station closed, and 90 docks at the next."""
    first, second = analysis.rebalancing["id"][:2]
    return bikemeet.analyze(city["trips"], close=first, docks={second: 90})


@pytest.fixture(scope="session")
def written(analysis, tmp_path_factory):
    return analysis.write(tmp_path_factory.mktemp("analysis"), tiles="none")


@pytest.fixture(scope="module")
def browser():
    executable = find_chromium()
    if not executable:
        pytest.skip("needs Chromium: put it on PATH, or set BIKEMEET_CHROMIUM to its path")
    with launched(executable) as browser:
        yield browser


@pytest.fixture
def visit(browser):
    """Open a page from disk. The test fails on any script error and any request not mocked."""
    context = browser.new_context(viewport={"width": 1280, "height": 720})
    context.set_default_timeout(15_000)
    faults = []

    def note(message):
        # A mocked tile server that is down is logged too, and is no fault of the page.
        if message.type == "error" and "Failed to load resource" not in message.text:
            faults.append(message.text)

    def open_page(path, address="", *, size=None, mock=None):
        def note_request(request):
            if request.url != path.as_uri() and not (mock and mock[0].search(request.url)):
                faults.append(f"request for {request.url}")

        page = context.new_page()
        page.on("request", note_request)
        page.route(re.compile("^http"), lambda route: route.abort())
        if mock:
            page.route(*mock)
        if size:
            page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        page.on("console", note)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.goto(path.as_uri() + address)
        assert page.locator("body.ready").count() == 1, faults
        return page

    yield open_page
    context.close()
    assert faults == []
