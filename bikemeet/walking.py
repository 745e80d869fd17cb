"""Walkers on a graph, both named in words as on the command line."""

import inspect
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from bikemeet import networks
from bikemeet.city.inputs import Progress, silently
from bikemeet.engine import Mode, Walker, Walkers
from bikemeet.engine.inputs import MAX_WALKERS, names
from bikemeet.networks import NetworkError
from bikemeet.networks.graphs import Graph
from bikemeet.networks.layout import drawing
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
STRATEGIES: Mapping[str, Callable[..., pd.DataFrame]] = {
    "normal": networks.normal,
    "levy": networks.levy,
    "biased": networks.degree_biased,
}


@dataclass(frozen=True, eq=False)
class Walk:
    graph: Graph
    nodes: pd.DataFrame
    """node, mean_time, sd_time and, if asked for, the first_meeting's chance of being there."""
    summary: dict[str, Any]
    """network, nodes, edges, walkers, mode, start, degeneracy, global_time, first_meeting_time."""

    def describe(self) -> str:
        """Say in one line who walks where."""
        summary = self.summary
        start = ", ".join(map(str, summary["start"])) or "stationary starts"
        walkers = " + ".join(summary["walkers"])
        return f"{walkers} on {summary['network']}, {summary['mode']}, from {start}"

    def write(self, out: Path) -> Path:
        """Write walk.csv and walk.png into a folder, and return the path of the picture."""
        from bikemeet_reports.figures import Drawing, write_walk

        picture = Drawing(*drawing(self.graph))
        return write_walk(
            self.nodes, picture, out, title=self.describe(), starts=self.summary["start"]
        )


def walk(
    network: str,
    strategies: Sequence[str],
    *,
    mode: Mode = "sync",
    start: Sequence[str] = (),
    directed: bool = False,
    first_meeting: bool = False,
    progress: Progress = silently,
) -> Walk:
    """Compute when the walkers meet at each node of a named graph or a graph file.

    >>> walk("path:3", ["normal", "levy:inf"], start=["1", "3"]).nodes["mean_time"].round().tolist()
    [8.0, 1.0, 8.0]
    """
    _check_counts(len(strategies), len(start), first_meeting)
    rules = {text: _parse(text, STRATEGIES, "--walker") for text in strategies}
    graph = _build(network, directed)
    origin = [_find_node(graph, text) for text in start]
    starts = (origin * len(strategies))[: len(strategies)] or None
    progress("Computing encounter times")
    try:
        distinct = {text: Walker(rule(graph)) for text, rule in rules.items()}
    except NetworkError as error:
        raise NetworkError(f"{network}: {error}") from None
    walkers = Walkers([distinct[text] for text in strategies], mode)
    table = pd.concat([walkers.encounter_times(starts), walkers.encounter_sd(starts)], axis=1)
    summary = {
        "network": network,
        "nodes": len(graph),
        "edges": graph.number_of_edges(),
        "walkers": list(strategies),
        "mode": mode,
        "start": origin,
        "degeneracy": walkers.degeneracy,
        "global_time": float((table["mean_time"] / len(table)).sum()),
    }
    if first_meeting:
        progress("Computing the first meeting")
        meeting = walkers.first_meeting(starts)
        table["first_meeting"], summary["first_meeting_time"] = meeting.where, meeting.mean_time
    return Walk(graph, table.reset_index(), summary)


def _check_counts(walkers: int, starts: int, first_meeting: bool) -> None:
    if not 1 <= walkers <= MAX_WALKERS:
        raise OptionError(f"the limit is 1 to {MAX_WALKERS} walkers; got {walkers}.")
    if starts not in (0, 1, walkers):
        raise OptionError(f"give --start once, or for each of the {walkers} walkers; got {starts}.")
    if first_meeting and not starts:
        raise OptionError("--first-meeting depends on where the walkers are. Add --start.")


def _build(network: str, directed: bool) -> Graph:
    name = network.partition(":")[0]
    if Path(network).is_file() or (name.lower() not in GRAPHS and set(name) & set("./\\")):
        return networks.read_graph(network, directed=directed)
    build = _parse(network, GRAPHS, "NETWORK, if it is not a file,")
    if directed:
        raise OptionError(f"--directed is for edge lists, and {network} is not one. Leave it out.")
    return build()


def _parse(text: str, choices: Mapping[str, Callable[..., Made]], what: str) -> Callable[..., Made]:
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


def _find_node(graph: Graph, text: str) -> Hashable:
    by_text = {str(node): node for node in graph}
    if text not in by_text:
        alike = get_close_matches(text, by_text, cutoff=0)
        raise NetworkError(f"--start {text}: the graph has no such node. Try {names(alike)}.")
    return by_text[text]
