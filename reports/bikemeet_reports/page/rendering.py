"""Templates, styles, scripts and Leaflet, joined into one file that needs no other."""

import functools
import re
from pathlib import Path

import jinja2
import pandas as pd
from markupsafe import Markup
from xstatic.pkg import leaflet

from bikemeet_reports import numbers
from bikemeet_reports.page import wording

_HERE = Path(__file__).parent
# Leaflet points at a source map and at pictures for controls that the page does not use.
_LINKS = re.compile(r"//# sourceMappingURL=\S+|background-image: url\(images/[^)]+\);")
_NOT_OF_A_REPORT = ("comparison", "notebook", "outlook")
_FILTERS = (
    *(numbers.about, numbers.amount, numbers.chance, numbers.counted, numbers.duration),
    *(numbers.parts, numbers.percent, numbers.readable_number, numbers.signed),
    *(wording.clock, wording.date_span, wording.long_date, wording.with_unit),
)


def write_page(template: str, path: Path, **content: object) -> None:
    path.write_text(render(template, **content), encoding="utf-8", errors="replace", newline="\n")


def render(template: str, **content: object) -> str:
    return _environment().get_template(template).render(content)


def load_templates() -> None:
    """Compile those of a report now, for a caller that has time to spare."""
    for name in _environment().list_templates():
        if not name.startswith(_NOT_OF_A_REPORT):
            _environment().get_template(name)


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        optimized=False,  # A template is rendered once, so folding its constants does not pay.
    )
    environment.globals |= {"own_files": _own_files, "leaflet_file": _leaflet_file}
    environment.globals |= {"wording": wording, "linked": True}
    environment.filters |= {say.__name__: say for say in _FILTERS}
    environment.tests["known"] = pd.notna
    return environment


def _own_files(folder: str, *names: str) -> Markup:
    return Markup("\n".join((_HERE / folder / name).read_text(encoding="utf-8") for name in names))


def _leaflet_file(name: str) -> Markup:
    return Markup(_LINKS.sub("", Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")))
