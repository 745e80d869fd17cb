"""Read the words that name a graph, a strategy or a node."""

import inspect
import re
from collections.abc import Callable, Hashable, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from bikemeet import networks
from bikemeet.engine.inputs import names
from bikemeet.networks import NetworkError
from bikemeet.networks.files.account import Account
from bikemeet.networks.files.reading import read_file
from bikemeet.networks.graphs import Graph
from bikemeet_ingest import OptionError

Made = TypeVar("Made")

GRAPHS: Mapping[str, Callable[..., Graph]] = {
    "path": networks.path,
    "ring": networks.ring,
    "cayley": networks.cayley_tree,
    "comb": networks.comb,
    "watts-strogatz": networks.watts_strogatz,
    "barabasi-albert": networks.barabasi_albert,
}
_WALKERS: Mapping[str, Callable[..., Any]] = {
    "normal": networks.normal,
    "levy": networks.levy,
    "biased": networks.degree_biased,
    "reset": networks.with_reset,
}


class Strategy(NamedTuple):
    steps: Callable[[Graph], pd.DataFrame]
    reset: float | None
    """The chance, at each step, of going back to the start."""

    def matrix(self, graph: Graph, start: Hashable) -> pd.DataFrame:
        matrix = self.steps(graph)
        return matrix if self.reset is None else networks.with_reset(matrix, self.reset, start)


def read_strategy(text: str) -> Strategy:
    """Read ``levy:1.5``, ``reset:0.1`` or ``levy:1.5+reset:0.1``.

    >>> read_strategy("reset:0.1").reset, read_strategy("levy:1e+0").reset
    (0.1, None)
    """
    first, *resets = re.split(r"\+(?=reset)", text.strip().lower(), maxsplit=1)
    if first.startswith("reset") and not resets:
        first, resets = "normal", [first]
    steps, *reset = (_parse(part, _WALKERS, "--walker") for part in (first, *resets))
    if steps.func is networks.with_reset:
        raise OptionError(f"{text}: a walker has one reset. Write it as normal+reset:GAMMA.")
    return Strategy(steps, reset[0].keywords["gamma"] if reset else None)


def build_graph(network: str, account: Account) -> Graph:
    """Read the file of this name, or build the named graph."""
    name = network.partition(":")[0]
    is_file = account.path.exists() and not account.path.is_dir()
    if is_file or (name.lower() not in GRAPHS and set(name) & set("./\\")):
        return read_file(account)
    build = _parse(network, GRAPHS, "NETWORK, if it is not a file,")
    if account != Account(account.path):
        raise OptionError(
            "--directed, --weight, --header and --read-as are for edge lists and other files, "
            f"and {network} is not one. Leave them out."
        )
    return build()


def _parse(text: str, choices: Mapping[str, Callable[..., Made]], what: str) -> "partial[Made]":
    """Bind the numbers of ``name:1,2`` or ``name:1,key=2`` to the function of that name."""
    name, _, arguments = text.strip().lower().partition(":")
    if name not in choices:
        forms = ", ".join(_form(known, function) for known, function in choices.items())
        raise OptionError(f"{text} is unknown. {what} is one of {forms}.")
    parameters = _numeric_parameters(choices[name])
    pieces = [piece.rpartition("=") for piece in arguments.split(",") if piece.strip()]
    keys = [key.strip() or known for (key, _, _), known in zip(pieces, parameters, strict=False)]
    required = {key for key, p in parameters.items() if p.default is p.empty}
    try:
        values = dict(zip(keys, (_number(value) for _, _, value in pieces), strict=True))
    except ValueError:
        values = {}
    if len(values) != len(pieces) or not required <= values.keys() <= parameters.keys():
        raise OptionError(f"{text}: write this as {_form(name, choices[name])}, with numbers.")
    return partial(choices[name], **values)


def _numeric_parameters(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    parameters = inspect.signature(function).parameters
    return {key: p for key, p in parameters.items() if p.annotation in (int, float)}


def _form(name: str, function: Callable[..., Any]) -> str:
    """Show how to write a choice.

    >>> _form("comb", networks.comb), _form("normal", networks.normal)
    ('comb:LENGTH[,GAMMA]', 'normal')
    """
    parameters = _numeric_parameters(function).items()
    parts = (
        f":{key.upper()}" if p.default is p.empty else f"[,{key.upper()}]" for key, p in parameters
    )
    return name + "".join(parts)


def _number(text: str) -> float:
    try:
        return int(text)
    except ValueError:
        return float(text)


def find_node(graph: Graph, text: str) -> Hashable:
    by_text = {str(node): node for node in graph}
    if text not in by_text:
        alike = get_close_matches(text, by_text, cutoff=0)
        raise NetworkError(f"--start {text}: the graph has no such node. Try {names(alike)}.")
    return by_text[text]
