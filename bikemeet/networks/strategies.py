"""Ways to walk on a graph. Each returns a transition matrix labelled by the graph's nodes."""

import math

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path

from bikemeet.engine.arrays import Floats, possible_moves
from bikemeet.engine.inputs import separate_groups
from bikemeet.networks.errors import NetworkError
from bikemeet.networks.graphs import Graph, check_nodes


def normal(graph: Graph, *, weight: str | None = "weight") -> pd.DataFrame:
    """Follow an edge, picked in proportion to its weight.

    Parameters
    ----------
    graph
        Any networkx graph that is connected, strongly if it is directed. Parallel edges add up.
    weight
        The attribute that holds an edge's weight, 1 where it has none. None ignores weights.

    Returns
    -------
    pandas.DataFrame
        The chance of a step from the node of each row to that of each column.

    Raises
    ------
    NetworkError
        If the graph is not connected, or a weight is not a finite number of at least 0.

    Examples
    --------
    >>> normal(nx.Graph([("a", "b", {"weight": 3}), ("a", "c")])).loc["a"].tolist()
    [0.0, 0.75, 0.25]
    """
    return _transitions(_adjacency(graph, weight), graph)


def levy(graph: Graph, alpha: float) -> pd.DataFrame:
    """Fly to any other node, in proportion to d^-alpha, where d is the fewest edges to it.

    Parameters
    ----------
    graph
        Any networkx graph that is connected, strongly if it is directed. Weights play no part.
    alpha
        At 0 all other nodes are alike; at inf only the neighbours are left.

    Returns
    -------
    pandas.DataFrame
        The chance of a step from the node of each row to that of each column.

    Raises
    ------
    NetworkError
        If the graph is not connected, or ``alpha`` is negative.

    Examples
    --------
    >>> levy(nx.path_graph(3), 2).loc[0].tolist()
    [0.0, 0.8, 0.2]
    """
    hops = shortest_path(possible_moves(_adjacency(graph, None)), unweighted=True)
    if len(graph) < 2:
        raise NetworkError("a Lévy flight needs another node to fly to")
    return _transitions(flight_weights(hops, alpha), graph)


def degree_biased(graph: Graph, beta: float, *, weight: str | None = "weight") -> pd.DataFrame:
    """Follow an edge in proportion to its weight times k^beta, where k is its far end's degree.

    The degree is the total weight of the edges that leave a node.

    Parameters
    ----------
    graph
        Any networkx graph that is connected, strongly if it is directed. Parallel edges add up.
    beta
        Above 0 it favours hubs, below 0 it shuns them, and at 0 the walk is normal.
    weight
        The attribute that holds an edge's weight, 1 where it has none. None ignores weights.

    Returns
    -------
    pandas.DataFrame
        The chance of a step from the node of each row to that of each column.

    Raises
    ------
    NetworkError
        If the graph is not connected, a weight is unusable, or ``beta`` is not finite.

    Examples
    --------
    >>> degree_biased(nx.path_graph(4), 2).loc[1].round(6).tolist()
    [0.2, 0.0, 0.8, 0.0]
    """
    if not math.isfinite(beta):
        raise NetworkError(f"beta must be a finite number; got {beta}")
    weights = _adjacency(graph, weight)
    # In logarithms, and relative to each row's favourite, so that no power overflows.
    appeal = np.where(weights > 0, beta * np.log(weights.sum(axis=1)), -np.inf)
    appeal -= appeal.max(axis=1, keepdims=True)
    weights *= np.exp(appeal, out=appeal)
    return _transitions(weights, graph)


def flight_weights(hops: Floats, alpha: float) -> Floats:
    """Return hops^-alpha, and no weight for staying put."""
    if not alpha >= 0:
        raise NetworkError(f"alpha must be at least 0, or inf; got {alpha}")
    weights = np.zeros(hops.shape)
    np.power(hops, -float(alpha), out=weights, where=hops > 0)
    return weights


def node_index(graph: Graph) -> pd.Index:
    """Return the nodes as they are, be they tuples or of mixed types."""
    return pd.Index(list(graph), tupleize_cols=False, name="node")


def _adjacency(graph: Graph, weight: str | None) -> Floats:
    check_nodes(len(graph), fewest=0)
    if weight is not None:
        check_weights(graph, weight)
    if not (total := graph.size(weight)):
        raise NetworkError("the graph has no edge to walk along")
    if total == math.inf:
        raise NetworkError("the weights add up to more than a float can hold. Scale them down.")
    # No edge has an attribute of no name, so each then weighs 1.
    weights: Floats = nx.to_numpy_array(graph, weight=weight or "")
    if groups := separate_groups(weights, node_index(graph)):
        kind = "strongly connected" if graph.is_directed() else "connected"
        raise NetworkError(
            f"the graph is not {kind}; its nodes fall into {groups}. Keep the largest with "
            "--largest-component, or networks.largest_component in Python."
        )
    return weights


def check_weights(graph: Graph, weight: str) -> None:
    if weight != "weight" and graph.size() and not nx.get_edge_attributes(graph, weight):
        raise NetworkError(f"no edge has the attribute {weight!r}. Name another weight, or None.")
    for origin, end, value in graph.edges(data=weight, default=1):
        try:
            usable = 0 <= value < math.inf
        except TypeError:
            usable = False
        if not usable:
            raise NetworkError(
                f"the edge from {origin!r} to {end!r} has the weight {value!r}. "
                "Weights must be finite numbers, at least 0."
            )


def _transitions(weights: Floats, graph: Graph) -> pd.DataFrame:
    weights /= weights.sum(axis=1, keepdims=True)
    nodes = node_index(graph)
    return pd.DataFrame(weights, index=nodes, columns=nodes, copy=False)
