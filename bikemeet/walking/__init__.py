"""Walkers on a graph, both named in words as on the command line.

``choices`` reads the words, ``times`` asks the engine, and ``run`` puts the two together.
"""

from bikemeet.walking.run import Walk, walk

__all__ = ["Walk", "walk"]
