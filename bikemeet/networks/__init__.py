"""Graphs, and the strategies that turn any networkx graph into a matrix for ``Walkers``.

``graphs`` builds those of Riascos and Sanders, ``files`` reads anyone's, and ``components`` keeps
the part that can be walked. ``strategies`` and ``resets`` give the transition matrices.
``levy_rings`` has a closed form to check the engine by, and ``layout`` places nodes for a picture.

>>> from bikemeet import Walkers
>>> walk = normal(cayley_tree(46))
>>> round(Walkers([walk, walk]).first_passage_time([45, 46], [1, 1]), 6)
523.384615
"""

from bikemeet.networks.components import largest_component
from bikemeet.networks.errors import NetworkError
from bikemeet.networks.files import read_graph
from bikemeet.networks.graphs import barabasi_albert, cayley_tree, comb, path, ring, watts_strogatz
from bikemeet.networks.levy_rings import levy_ring_times
from bikemeet.networks.resets import with_reset
from bikemeet.networks.strategies import degree_biased, levy, normal

__all__ = [
    "NetworkError",
    "barabasi_albert",
    "cayley_tree",
    "comb",
    "degree_biased",
    "largest_component",
    "levy",
    "levy_ring_times",
    "normal",
    "path",
    "read_graph",
    "ring",
    "watts_strogatz",
    "with_reset",
]
