"""Real Chromium, driven by Playwright."""

import io
import os
import shutil
from contextlib import contextmanager

from PIL import Image
from playwright.sync_api import sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


def find_chromium():
    """Return the path of the browser, or None."""
    return os.environ.get("BIKEMEET_CHROMIUM") or next(
        filter(None, map(shutil.which, _NAMES)), None
    )


@contextmanager
def launched(executable):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable, args=["--disable-gpu"])
        yield browser
        browser.close()


def station_point(page, row):
    """Return where in the window the map draws the station of this row."""
    return page.evaluate(
        """row => {
          const marker = stationFeatures.getLayers().find(({ feature }) => feature.id === row);
          const { x, y } = leafletMap.latLngToContainerPoint(marker.getLatLng());
          const { left, top } = leafletMap.getContainer().getBoundingClientRect();
          return [left + x, top + y];
        }""",
        row,
    )


def colour_at(page, point):
    picture = page.screenshot(clip={"x": point[0], "y": point[1], "width": 1, "height": 1})
    return Image.open(io.BytesIO(picture)).convert("RGB").getpixel((0, 0))
