"""Figures 6 and 7: from one to five normal walkers that start together."""

from collections.abc import Iterator
from typing import NamedTuple

import networkx as nx
import pandas as pd

from bikemeet import networks
from bikemeet.engine import Mode, Walker, Walkers
from bikemeet.networks.graphs import Graph
from bikemeet.networks.layout import drawing
from bikemeet_reports.figures import Drawing, PaperFigure

_WALKER_COUNTS = range(1, 6)


class _Case(NamedTuple):
    panel: str
    name: str
    graph: Graph
    start: int

    @property
    def distances(self) -> "pd.Series[int]":
        return pd.Series(nx.single_source_shortest_path_length(self.graph, self.start)).sort_index()


def _cases() -> list[_Case]:
    return [
        _Case("a", "Path of 21, from an end", networks.path(21), 1),
        _Case("b", "Path of 21, from the middle", networks.path(21), 11),
        _Case("c", "Ring of 21", networks.ring(21), 1),
        _Case("d", "Cayley tree of 22, from the centre", networks.cayley_tree(22), 1),
    ]


def scaled_times() -> PaperFigure:
    """Figure 6: synchronous encounter times, over the number of configurations."""
    table = pd.concat(_times("sync"), ignore_index=True)
    table["scaled_time"] = table["mean_time"] / table["nodes"] ** table["walkers"]
    drawings = {}
    for case in _cases():
        nodes, edges = drawing(case.graph)
        drawings[case.panel] = Drawing(nodes.assign(distance=case.distances), edges)
    return PaperFigure(6, table, drawings)


def asynchrony() -> PaperFigure:
    """Figure 7: how many times longer the walkers need if only one moves at each step."""
    table = pd.concat(_times("sync"), ignore_index=True).rename(columns={"mean_time": "sync_time"})
    table["async_time"] = pd.concat(_times("async"), ignore_index=True)["mean_time"]
    return PaperFigure(7, table.assign(ratio=table["async_time"] / table["sync_time"]))


def _times(mode: Mode) -> Iterator[pd.DataFrame]:
    """Yield the time to meet at one node of each distance; by symmetry it stands for the rest."""
    for case in _cases():
        walker, distances = Walker(networks.normal(case.graph)), case.distances.drop_duplicates()
        for count in _WALKER_COUNTS:
            times = Walkers([walker] * count, mode).encounter_times(case.start)
            columns = {
                "panel": case.panel,
                "case": case.name,
                "nodes": len(case.graph),
                "walkers": count,
                "distance": distances,
                "mean_time": times.loc[distances.index],
            }
            yield pd.DataFrame(columns).sort_values("distance")
