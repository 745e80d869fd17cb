"""All that a program can rely on: names, parameters, options, columns and keys.

``python -m support.surface TRIPS``, run in ``tests`` at a release, prints that release's list.
"""

import csv
import dataclasses
import inspect
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import geopandas as gpd
import pandas as pd
import typer
from shapely import box

import bikemeet
from bikemeet.cli import app
from bikemeet_ingest.sample import write_city
from support.cli import run

PACKAGES = [
    *("bikemeet", "bikemeet.engine", "bikemeet.networks", "bikemeet.paper"),
    *("bikemeet_ingest", "bikemeet_reports"),
]


def parameters(function):
    """Return name, kind and default of each; ``**options`` is spelt out."""
    listed = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.VAR_KEYWORD and hasattr(parameter.annotation, "__args__"):
            keys = sorted(parameter.annotation.__args__[0].__optional_keys__)
            listed += [[key, "KEYWORD_ONLY", "None"] for key in keys]
        else:
            default = parameter.default
            plain = default is None or isinstance(default, str | int | float | tuple)
            shown = None if default is parameter.empty else repr(default) if plain else "..."
            listed.append([parameter.name, parameter.kind.name, shown])
    return listed


def describe(thing):
    if inspect.isfunction(thing):
        return {"parameters": parameters(thing)}
    if not inspect.isclass(thing):
        return {}
    if issubclass(thing, Exception):
        return {"bases": [base.__name__ for base in thing.__mro__[1:]]}
    members = {name: getattr(thing, name) for name in dir(thing) if not name.startswith("_")}
    if dataclasses.is_dataclass(thing):
        members |= {f.name: None for f in dataclasses.fields(thing) if not f.name.startswith("_")}
    return {
        "parameters": [entry for entry in parameters(thing) if not entry[0].startswith("_")],
        "members": {name: describe(member) for name, member in sorted(members.items())},
    }


def public_names():
    names = {}
    for package in PACKAGES:
        module = import_module(package)
        for name in module.__all__:
            thing = getattr(module, name)
            home = getattr(thing, "__module__", "")
            for holder in (package, home if home.startswith("bikemeet") else package):
                names[f"{holder}.{name}"] = describe(thing)
    return names


def options():
    """Return the default of each flag and argument of each command."""
    root = typer.main.get_command(app)
    return {
        name: {
            flag: str(parameter.default)
            for parameter in command.params
            for flag in (*parameter.opts, *parameter.secondary_opts)
        }
        for name, command in {"": root, **root.commands}.items()
    }


def keys(value, prefix=""):
    """Return the dotted path of each key in nested JSON."""
    if isinstance(value, list):
        return sorted({key for item in value for key in keys(item, prefix)})
    if not isinstance(value, dict):
        return []
    inner = [key for name, item in value.items() for key in keys(item, f"{prefix}{name}.")]
    return sorted([f"{prefix}{name}" for name in value] + inner)


def outputs(trips, scratch):
    """Run every command that gives a result, and return its columns and its keys."""
    scratch = Path(scratch)
    gpd.GeoDataFrame({"name": ["World"]}, geometry=[box(-179, -80, 179, 80)], crs=4326).to_file(
        scratch / "world.geojson"
    )
    first = sorted(Path(trips).glob("*.csv"))[0]
    (scratch / "cut.csv").write_bytes(first.read_bytes() + b"a,cut,row\n")
    write_city(scratch / "city", stations=12, trips=6000, days=62)
    *_, now = write_city(scratch / "docked", stations=8, trips=1500, days=6, status=True)
    analysis = bikemeet.analyze(trips)
    one, two, three = analysis.stations["name"][:3]
    commands = {
        "analyze": [trips, scratch / "cut.csv", "--boundaries", scratch / "world.geojson"],
        "analyze what-if": [trips, "--close", one, "--start", two, "--mode", "continuous"],
        "compare": [scratch / "analyze", scratch / "analyze what-if"],
        "validate": [scratch / "city"],
        "analyze status": [scratch / "docked", "--boundaries", scratch / "world.geojson"],
        "validate status": [scratch / "docked"],
        "outlook": [scratch / "docked", "--now", now],
        "walk": ["ring:7", "--walker", "normal", "--walker", "normal"],
    }
    printed = {
        name: run(name.split()[0], *given, "--out", scratch / name, "--json").json
        for name, given in commands.items()
    }
    printed["meet"] = run("meet", trips, "--start", two, "--start", three, "--json").json
    printed["ingest"] = run("ingest", trips, "--store", scratch / "store", "--json").json
    found = {"columns": {}, "keys": {f"{name} --json": keys(it) for name, it in printed.items()}}
    for path in (path for name in commands for path in sorted((scratch / name).glob("[!.]*"))):
        name = path.relative_to(scratch).as_posix()
        if path.suffix == ".csv":
            lines = path.read_text(encoding="utf-8-sig").splitlines()
            found["columns"][name] = next(csv.reader(lines))
        else:
            is_json = path.suffix in (".json", ".geojson")
            found["keys"][name] = keys(json.loads(path.read_bytes())) if is_json else []
    meeting = bikemeet.meet(trips, start=[two, three])
    for result in (analysis, meeting, bikemeet.validate(scratch / "city")):
        for name, table in vars(result).items():
            if isinstance(table, pd.DataFrame):
                found["columns"][f"{type(result).__name__}.{name}"] = list(table)
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        surface = {"names": public_names(), "options": options(), **outputs(sys.argv[1], folder)}
    parts = [
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(it)}" for name, it in entries.items())
        + "\n }"
        for part, entries in surface.items()
    ]
    print("{\n" + ",\n".join(parts) + "\n}")
