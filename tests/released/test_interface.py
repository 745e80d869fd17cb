"""The first promise: a program written against a release works in every later one."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from support import surface

RELEASES = sorted(Path(__file__).parent.glob("*/surface.json"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.parent.name)
def released(request):
    return json.loads(request.param.read_bytes())


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    return surface.outputs(RELEASES[0].parent / "trips", tmp_path_factory.mktemp("outputs"))


def broken_calls(was, now):
    """Yield what would stop an old call from meaning the same."""
    old_order, new_order = ([p[0] for p in side if p[1] in POSITIONAL] for side in (was, now))
    if new_order[: len(old_order)] != old_order:
        yield f"order {old_order} became {new_order}"
    old, new = ({name: default for name, _, default in side} for side in (was, now))
    yield from (f"{name} is gone" for name in old.keys() - new.keys())
    for name, kind, default in now:
        if name not in old and default is None and not kind.startswith("VAR_"):
            yield f"{name} is new and required"
        if old.get(name) is not None and old[name] != default:
            yield f"the default of {name} changed"


def breaks(was, now):
    yield from broken_calls(was.get("parameters", []), now.get("parameters", []))
    yield from (f"no longer a {base}" for base in was.get("bases", []) if base not in now["bases"])
    for name, member in was.get("members", {}).items():
        if name in now["members"]:
            yield from (f"{name}: {fault}" for fault in breaks(member, now["members"][name]))
        else:
            yield f"{name} is gone"


def test_every_public_name_is_where_it_was_and_takes_the_same_calls(released):
    faults = []
    for path, was in released["names"].items():
        module, _, name = path.rpartition(".")
        now = surface.describe(getattr(import_module(module), name))
        faults += [f"{path}: {fault}" for fault in breaks(was, now)]
        if module in surface.PACKAGES and name not in import_module(module).__all__:
            faults.append(f"{path} left __all__")
    assert faults == []


@pytest.mark.parametrize(
    "changed",
    [lambda b, a=1: 0, lambda a, b=2: 0, lambda a, c=1: 0, lambda a, b=1, *, c: 0, lambda a, b: 0],
)
def test_the_guard_notices_a_changed_signature(changed):
    was = surface.describe(lambda a, b=1: 0)
    assert list(breaks(was, surface.describe(changed)))
    assert not list(breaks(was, surface.describe(lambda a, b=1, c=2, *, d=3: 0)))


def test_every_option_is_still_there_with_its_default(released):
    now = surface.options()
    for command, options in released["options"].items():
        assert {flag: now[command].get(flag) for flag in options} == options, command


def test_every_table_begins_with_its_released_columns(released, outputs):
    for table, columns in released["columns"].items():
        assert outputs["columns"][table][: len(columns)] == columns, table


def test_every_file_and_key_is_still_written(released, outputs):
    for document, keys in released["keys"].items():
        assert set(keys) - set(outputs["keys"][document]) == set(), document
