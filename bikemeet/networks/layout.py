"""Places at which to draw a graph's nodes."""

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path

from bikemeet.engine.arrays import Floats
from bikemeet.networks.graphs import Graph
from bikemeet.networks.strategies import node_index

_RELAXED_UP_TO = 400
_LANDMARKS = 50


def drawing(graph: Graph) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return x and y for each node, and the row numbers at the two ends of each edge.

    Nodes keep their attributes ``x`` and ``y`` if all have them.
    """
    numbered = nx.convert_node_labels_to_integers(nx.Graph(graph))
    given = pd.DataFrame([numbered.nodes[node] for node in numbered], columns=["x", "y"])
    places = given.apply(pd.to_numeric, errors="coerce").to_numpy(dtype=float)
    # Pajek's writers put every node at the origin.
    if not np.isfinite(places).all() or not np.ptp(places, axis=0).any():
        places = _by_distances(numbered)
    elif str(graph.graph.get("crs")).lower() == "epsg:4326":
        # OSMnx gives degrees, and those of longitude are the shorter.
        places = places * [np.cos(np.radians(places[:, 1].mean())), 1]
    edges = pd.DataFrame(list(numbered.edges), columns=["source", "target"])
    return pd.DataFrame(places, node_index(graph), ["x", "y"]), edges


def _by_distances(graph: "nx.Graph[int]") -> Floats:
    """Place nodes about as far apart as they are in the graph."""
    if len(graph) <= _RELAXED_UP_TO:
        places = nx.kamada_kawai_layout(graph, weight=None)
        return np.array([places[node] for node in graph])
    # Springs take minutes on large graphs; the main axes of the distances to a few nodes do not.
    landmarks = np.linspace(0, len(graph) - 1, _LANDMARKS).astype(int)
    links = nx.to_scipy_sparse_array(graph, weight=None)
    squares = shortest_path(links, unweighted=True, indices=landmarks).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes, sizes, _ = np.linalg.svd(squares, full_matrices=False)
    scaled: Floats = axes[:, :2] * np.sqrt(sizes[:2])
    return scaled
