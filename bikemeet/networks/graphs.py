"""The graphs of Riascos and Sanders, with nodes numbered from 1 as theirs are.

Graphs with a natural shape carry it in the node attributes ``x`` and ``y``.
"""

import cmath
import math
from collections.abc import Hashable, Iterable
from numbers import Integral
from typing import Any, TypeAlias

import networkx as nx

from bikemeet.engine.inputs import MAX_NODES
from bikemeet.networks.errors import NetworkError

Graph: TypeAlias = "nx.Graph[Hashable]"


def path(nodes: int) -> Graph:
    """Return a line of nodes.

    Parameters
    ----------
    nodes
        How many, from 2 to 10,000.

    Returns
    -------
    networkx.Graph
        Numbered from one end.

    Raises
    ------
    NetworkError
        If ``nodes`` is out of range.

    Examples
    --------
    >>> list(path(3).edges)
    [(1, 2), (2, 3)]
    """
    check_nodes(nodes, fewest=2)
    return _placed(_from_one(nx.path_graph(nodes)), range(nodes))


def ring(nodes: int) -> Graph:
    """Return a circle of nodes.

    Parameters
    ----------
    nodes
        How many, from 3 to 10,000.

    Returns
    -------
    networkx.Graph
        Numbered around the circle.

    Raises
    ------
    NetworkError
        If ``nodes`` is out of range.

    Examples
    --------
    >>> sorted(ring(5)[1])
    [2, 5]
    """
    check_nodes(nodes, fewest=3)
    return _placed(_from_one(nx.cycle_graph(nodes)), _circle(nodes))


def cayley_tree(nodes: int, *, coordination: int = 3) -> Graph:
    """Return whole shells around node 1, with inner nodes all of one degree.

    Parameters
    ----------
    nodes
        How many; they must fill the shells, as 4, 10, 22 and 46 do by default.
    coordination
        The degree of the inner nodes, at least 2.

    Returns
    -------
    networkx.Graph
        Numbered outward, shell by shell.

    Raises
    ------
    NetworkError
        If the last shell is not full. The message has the nearest sizes that are.

    Examples
    --------
    >>> sorted(cayley_tree(46)[22])
    [10, 45, 46]
    """
    _check_whole("coordination", coordination, 2)
    check_nodes(nodes, fewest=coordination + 1)
    tree: Graph = nx.empty_graph([1])
    shell, places, radius = [1], [0j], 0
    while len(tree) < nodes:
        parents = [node for node in shell for _ in range(coordination - (node > 1))]
        if len(tree) + len(parents) > nodes:
            sizes = f"{len(tree):,} or {len(tree) + len(parents):,}"
            raise NetworkError(f"{nodes:,} nodes do not fill a Cayley tree's shells. Try {sizes}.")
        shell, radius = list(range(len(tree) + 1, len(tree) + len(parents) + 1)), radius + 1
        tree.add_edges_from(zip(parents, shell, strict=True))
        places += [radius * place for place in _circle(len(shell))]
    return _placed(tree, places)


def comb(length: int, *, gamma: int = 1) -> Graph:
    """Return a ring with two teeth on each of its nodes.

    Parameters
    ----------
    length
        The nodes of the ring, an even number.
    gamma
        A whole number; each tooth has ``gamma * length / 2`` nodes.

    Returns
    -------
    networkx.Graph
        The ring is numbered first, then each tooth from its root.

    Raises
    ------
    NetworkError
        If ``length`` is odd, or there would be over 10,000 nodes.

    Examples
    --------
    >>> len(comb(4)), len(comb(26, gamma=3))
    (20, 2054)
    """
    _check_whole("length", length, 2)
    _check_whole("gamma", gamma, 1)
    if length % 2:
        raise NetworkError(f"a comb's length must be even, not {length}. Try {length + 1}.")
    check_nodes(length * (gamma * length + 1), fewest=6)
    graph, tooth = _from_one(nx.cycle_graph(length)), gamma * length // 2
    # Seen from the side and above, with the ring turned so that no tooth hides another.
    spine = [place * cmath.exp(0.5j * math.pi / length) for place in _circle(length)]
    spine = [length * complex(place.real, place.imag / 4) for place in spine]
    places = spine.copy()
    for root, place in enumerate(spine, start=1):
        for direction in (1j, -1j):
            nx.add_path(graph, [root, *range(len(graph) + 1, len(graph) + tooth + 1)])
            places += [place + direction * height for height in range(1, tooth + 1)]
    return _placed(graph, places)


def watts_strogatz(
    nodes: int, *, neighbours: int = 4, rewiring: float = 0.1, seed: int = 0
) -> Graph:
    """Return a connected small world: a ring lattice with a share of its edges moved at random.

    Parameters
    ----------
    nodes
        How many, up to 10,000.
    neighbours
        The degree before rewiring, an even number below ``nodes``.
    rewiring
        The chance that an edge is moved, from 0 to 1.
    seed
        The same seed gives the same graph.

    Returns
    -------
    networkx.Graph
        Numbered around the ring.

    Raises
    ------
    NetworkError
        If a number is out of range, or no draw is connected.

    Examples
    --------
    >>> watts_strogatz(40).number_of_edges()
    80
    """
    _check_whole("neighbours", neighbours, 2)
    _check_whole("seed", seed, 0)
    check_nodes(nodes, fewest=neighbours + 1)
    if neighbours % 2 or not 0 <= rewiring <= 1:
        raise NetworkError("neighbours must be even, and rewiring between 0 and 1")
    try:
        return _from_one(nx.connected_watts_strogatz_graph(nodes, neighbours, rewiring, seed=seed))
    except nx.NetworkXError:
        raise NetworkError("rewiring keeps cutting this graph apart. Add neighbours.") from None


def barabasi_albert(nodes: int, *, links: int = 2, seed: int = 0) -> Graph:
    """Return a scale-free graph, in which each new node links to others by their degree.

    Parameters
    ----------
    nodes
        How many, up to 10,000.
    links
        The edges that each new node brings, fewer than ``nodes``.
    seed
        The same seed gives the same graph.

    Returns
    -------
    networkx.Graph
        Numbered by age, so that the hubs come early.

    Raises
    ------
    NetworkError
        If a number is out of range.

    Examples
    --------
    >>> nx.is_tree(barabasi_albert(50, links=1))
    True
    """
    _check_whole("links", links, 1)
    _check_whole("seed", seed, 0)
    check_nodes(nodes, fewest=links + 1)
    return _from_one(nx.barabasi_albert_graph(nodes, links, seed=seed))


def check_nodes(nodes: int, *, fewest: int) -> None:
    _check_whole("the number of nodes", nodes, fewest)
    if nodes > MAX_NODES:
        raise NetworkError(f"{nodes:,} nodes are beyond the limit of {MAX_NODES:,}")


def _check_whole(name: str, value: object, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise NetworkError(f"{name} must be a whole number, at least {least}; got {value}")


def _from_one(graph: "nx.Graph[Any]") -> Graph:
    return nx.relabel_nodes(graph, {node: node + 1 for node in graph})


def _circle(count: int) -> list[complex]:
    return [cmath.exp(2j * math.pi * (number + 0.5) / count) for number in range(count)]


def _placed(graph: Graph, places: Iterable[complex]) -> Graph:
    for node, place in zip(graph, places, strict=True):
        graph.nodes[node].update(x=float(place.real), y=float(place.imag))
    return graph
