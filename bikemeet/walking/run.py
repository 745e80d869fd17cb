"""From the words of ``bikemeet walk`` to its table."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from bikemeet import networks
from bikemeet.city.inputs import Progress, silently
from bikemeet.engine import Mode, Walker, Walkers
from bikemeet.engine.inputs import MAX_WALKERS, names
from bikemeet.networks import NetworkError
from bikemeet.networks.files.account import Account, Layout
from bikemeet.networks.graphs import Graph
from bikemeet.networks.layout import drawing
from bikemeet.walking.choices import Strategy, build_graph, find_node, read_strategy
from bikemeet.walking.times import Questions
from bikemeet_ingest import OptionError

if TYPE_CHECKING:
    from bikemeet_reports.figures import Format


@dataclass(frozen=True, eq=False)
class Walk:
    graph: Graph
    nodes: pd.DataFrame
    """The columns of walk.csv."""
    summary: dict[str, Any]
    """The keys of ``walk --json``, but for the times."""
    questions: Questions

    def describe(self) -> str:
        """Say in one line who walks where."""
        summary = self.summary
        start = ", ".join(map(str, summary["start"])) or "stationary starts"
        walkers = " + ".join(summary["walkers"])
        return f"{walkers} on {summary['network']}, {summary['mode']}, from {start}"

    @staticmethod
    def check_destination(out: Path, *, format: "Format" = "png", force: bool = False) -> None:
        """Refuse a folder that ``write`` would, before the time is spent."""
        from bikemeet_reports.figures import walk_files
        from bikemeet_reports.publishing import check_folder

        check_folder(out, walk_files(format), force=force)

    def write(self, out: Path, *, format: "Format" = "png", force: bool = False) -> list[Path]:
        """Write the times and their distribution, each as a CSV and a picture."""
        from bikemeet_reports.figures import Drawing, write_walk

        anywhere = self.summary.get("first_meeting_p90", math.nan)
        return write_walk(
            self.nodes,
            Drawing(*drawing(self.graph)),
            self.questions.distribution(self.nodes, anywhere),
            out,
            title=self.describe(),
            starts=self.summary["start"],
            format=format,
            force=force,
        )


def walk(
    network: str,
    strategies: Sequence[str],
    *,
    mode: Mode = "sync",
    start: Sequence[str] = (),
    directed: bool = False,
    weight: str | None = "weight",
    header: bool | None = None,
    read_as: Layout | None = None,
    largest_component: bool = False,
    first_meeting: bool = False,
    progress: Progress = silently,
) -> Walk:
    """Compute when the walkers meet at each node of a named graph or a graph file.

    >>> walk("path:3", ["normal", "levy:inf"], start=["1", "3"]).nodes["mean_time"].round().tolist()
    [8.0, 1.0, 8.0]
    """
    rules = {text: read_strategy(text) for text in strategies}
    _check_request(len(strategies), list(rules.values()), len(start), first_meeting)
    account = Account(Path(network), directed, weight, header, read_as)
    whole = build_graph(network, account)
    origin = [find_node(whole, text) for text in start]
    graph = _largest_part(whole, origin, account) if largest_component else whole
    starts = (origin * len(strategies))[: len(strategies)] or None
    progress("Computing encounter times")
    try:
        walkers = Walkers(_walkers(graph, [rules[text] for text in strategies], starts), mode)
    except NetworkError as error:
        reading = f" It was read as {whole.graph['read_as']}." if account.kind else ""
        raise NetworkError(f"{network}: {str(error).rstrip('.')}.{reading}") from None
    questions = Questions(walkers, starts, account.warnings)
    table = questions.by_node()
    summary = {
        "network": network,
        "nodes": len(graph),
        "edges": graph.number_of_edges(),
        "walkers": list(strategies),
        "mode": mode,
        "start": origin,
        "degeneracy": walkers.degeneracy,
        "global_time": float((table["mean_time"] / len(table)).sum(skipna=False)),
    }
    if first_meeting:
        progress("Computing the first meeting")
        odds, anywhere = questions.anywhere()
        table.insert(2, "first_meeting", odds)
        summary |= anywhere
    summary |= {
        "read_as": whole.graph.get("read_as"),
        "left_out": [node for node in whole if node not in graph],
        "warnings": questions.warnings,
    }
    return Walk(graph, table.reset_index(), summary, questions)


def _check_request(walkers: int, rules: list[Strategy], starts: int, first_meeting: bool) -> None:
    if not 1 <= walkers <= MAX_WALKERS:
        raise OptionError(f"the limit is 1 to {MAX_WALKERS} walkers; got {walkers}.")
    if starts not in (0, 1, walkers):
        raise OptionError(f"give --start once, or for each of the {walkers} walkers; got {starts}.")
    if first_meeting and not starts:
        raise OptionError("--first-meeting depends on where the walkers are. Add --start.")
    if not starts and any(rule.reset is not None for rule in rules):
        raise OptionError("a reset returns a walker to its start. Add --start.")


def _largest_part(whole: Graph, origin: list[Hashable], account: Account) -> Graph:
    graph = networks.largest_component(whole)
    if len(graph) == 1 < len(whole):
        raise account.refusal(
            "no two nodes can reach each other, so there is no component to keep. "
            f"It was read as {whole.graph['read_as']}."
        )
    if outside := [node for node in origin if node not in graph]:
        raise NetworkError(
            f"--start {outside[0]}: this node is not in the largest component. Try {names(graph)}."
        )
    if left_out := [node for node in whole if node not in graph]:
        account.warnings.append(
            f"--largest-component left out {len(left_out):,} of {len(whole):,} nodes "
            f"({names(left_out)}) and {whole.size() - graph.size():,} of {whole.size():,} edges."
        )
    return graph


def _walkers(graph: Graph, rules: list[Strategy], starts: list[Hashable] | None) -> list[Walker]:
    """Return a walker for each rule. Those that move alike are one, and share its work."""
    kinds = [
        (rule, starts[number] if starts and rule.reset is not None else None)
        for number, rule in enumerate(rules)
    ]
    distinct = {(rule, home): Walker(rule.matrix(graph, home)) for rule, home in set(kinds)}
    return [distinct[kind] for kind in kinds]
