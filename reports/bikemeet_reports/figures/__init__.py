"""Pictures of walks on graphs, and the figures of Riascos and Sanders."""

from bikemeet_reports.figures.graphs import Drawing
from bikemeet_reports.figures.writing import (
    WALK_FILES,
    PaperFigure,
    figure_files,
    write_figure,
    write_walk,
)

__all__ = ["WALK_FILES", "Drawing", "PaperFigure", "figure_files", "write_figure", "write_walk"]
