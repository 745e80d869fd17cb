"""Pictures of walks on graphs, and the figures of Riascos and Sanders.

``walks`` and ``writing`` put each kind into a folder beside its values. ``synthetic`` and ``bikes``
lay out the paper's figures, ``graphs`` draws a graph, and ``pictures`` saves a figure for print.
"""

from bikemeet_reports.figures.graphs import Drawing
from bikemeet_reports.figures.pictures import Format
from bikemeet_reports.figures.walks import walk_files, write_walk
from bikemeet_reports.figures.writing import PaperFigure, figure_files, write_figure

__all__ = [
    "Drawing",
    "Format",
    "PaperFigure",
    "figure_files",
    "walk_files",
    "write_figure",
    "write_walk",
]
