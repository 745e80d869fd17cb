import pytest
import xyzservices

from bikemeet_reports import OutputError
from bikemeet_reports.tiles import choose_tiles


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Stadia.AlidadeSmooth", "needs a key, or a referrer"),
        ("openstreetmap mapnik", "needs a referrer"),
        ("Thunderforest.OpenCycleMap", "needs a key"),
        ("Esri.ArcticImagery", "EPSG:5936"),
    ],
)
def test_a_provider_that_would_leave_the_map_blank_is_refused_with_the_reason(name, reason):
    with pytest.raises(OutputError, match=f"--tiles {name}: .*{reason}"):
        choose_tiles(name)


def test_what_xyzservices_marks_as_broken_is_refused(monkeypatch):
    assert "opentopomap" in choose_tiles("OpenTopoMap").url
    monkeypatch.setitem(xyzservices.providers.OpenTopoMap, "status", "broken")
    with pytest.raises(OutputError, match="marks it as broken"):
        choose_tiles("OpenTopoMap")


def test_an_address_is_taken_as_given_since_it_may_hold_a_key():
    address = "https://tiles.stadiamaps.com/tiles/outdoors/{z}/{x}/{y}.png?api_key=abc"
    assert choose_tiles(address).url == address
