"""Graph files, as researchers and their libraries save them.

``reading`` picks the reader by a file's content. ``documents`` has the formats that describe
themselves, such as GraphML. The others are lines of cells (``rows``): ``matrices``,
``matrix_market``, and ``edge_lists``, whose ``headers`` and ``columns`` have to be worked out.
Each reader keeps an ``account`` of what it decided and of what it could only guess.
"""

from bikemeet.networks.files.reading import read_graph

__all__ = ["read_graph"]
