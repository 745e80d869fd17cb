"""``help()`` tells a user of any public name what it takes, what comes back, and an example."""

import inspect
import re
from importlib import import_module

import pytest

from bikemeet.city.inputs import TripOptions
from support.surface import PACKAGES, parameters


def public_things():
    for package in map(import_module, PACKAGES):
        for thing in (getattr(package, name) for name in package.__all__):
            if inspect.isfunction(thing) or inspect.isclass(thing):
                yield thing
            if inspect.isclass(thing):
                members = inspect.getmembers(thing, inspect.isroutine)
                yield from (
                    getattr(member, "__func__", member)
                    for name, member in members
                    if not name.startswith("_") and "bikemeet" in getattr(member, "__module__", "")
                )


THINGS = {thing.__qualname__: thing for thing in public_things() if hasattr(thing, "__qualname__")}


@pytest.mark.parametrize("name", THINGS)
def test_a_docstring_lists_each_parameter_and_has_an_example(name):
    thing = THINGS[name]
    text = inspect.getdoc(thing) or ""
    assert ">>> " in text
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return
    entries = re.findall(r"^(\*{0,2}\w+(?:,\s\*{0,2}\w+)*)(?: :.*)?\n    \S", text, re.MULTILINE)
    listed = set(re.findall(r"\w+", " ".join(entries)))
    taken = {entry[0] for entry in parameters(thing) if not entry[0].startswith("_")}
    if "**options" in entries and name != "analyze":
        assert "``analyze``" in text
        taken -= TripOptions.__optional_keys__
    assert taken - listed - {"self", "cls"} == set()
    if inspect.isfunction(thing) and inspect.signature(thing).return_annotation is not None:
        assert re.search(r"^(Returns|Yields)\n-+$", text, re.MULTILINE)
