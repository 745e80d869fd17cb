"""The part of a graph in which every node can reach every other."""

import networkx as nx

from bikemeet.networks.graphs import Graph
from bikemeet.networks.strategies import check_weights


def largest_component(graph: Graph, *, weight: str | None = "weight") -> Graph:
    """Return the largest set of nodes that can all reach one another, with their edges.

    A street graph needs this: one-way streets that leave the map lead nowhere.

    Parameters
    ----------
    graph
        Any networkx graph, which is left as it is.
    weight
        The attribute that holds the weights, or None. An edge of weight 0 joins nothing.

    Returns
    -------
    networkx.Graph
        A copy of the same class, with the nodes in their order. Of equal parts, the one with the
        earliest node is kept.

    Raises
    ------
    NetworkError
        If a weight is not a finite number of at least 0.

    Examples
    --------
    >>> list(largest_component(nx.DiGraph(["ab", "bc", "ca", "cd"])))
    ['a', 'b', 'c']
    """
    if weight is not None:
        check_weights(graph, weight)
    moves = nx.empty_graph(graph, nx.DiGraph)
    edges = graph.to_directed(as_view=True).edges(data=weight or "", default=1)
    moves.add_edges_from((origin, end) for origin, end, value in edges if value > 0)
    part_of = {node: part for part in nx.strongly_connected_components(moves) for node in part}
    largest = max((part_of[node] for node in graph), key=len, default=set())
    kept = graph.copy()
    kept.remove_nodes_from([node for node in graph if node not in largest])
    return kept
