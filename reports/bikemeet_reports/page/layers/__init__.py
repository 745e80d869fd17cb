"""The layers of a report's map. To add one, write its function and list it in ``LAYERS``.

``marks`` has what a layer is made of; ``docks``, ``trucks`` and ``patterns`` have the layers.
"""

from bikemeet_reports.page.layers import docks, patterns, trucks
from bikemeet_reports.page.layers.marks import Layer
from bikemeet_reports.page.sources import Sources

LAYERS = (
    docks.forecast,
    docks.measured,
    docks.targets,
    docks.sizes,
    trucks.need,
    trucks.moves,
    trucks.districts,
    patterns.net_flow,
    patterns.flows,
    patterns.encounters,
    patterns.od_rank,
    patterns.networks,
)
"""In the order of their tabs. Each yields as many layers as the data calls for."""


def report_layers(sources: Sources) -> list[Layer]:
    return [layer for entry in LAYERS for layer in entry(sources)]
