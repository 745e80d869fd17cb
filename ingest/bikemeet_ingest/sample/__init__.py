"""A generated city in Citi Bike's file layouts, for the demo, the tests and the benchmarks.

``city`` lays out the stations, ``demand`` draws the trips, ``fleet`` follows the bikes and trucks,
and ``files`` and ``status`` write what an operator would publish.
"""

from bikemeet_ingest.sample.files import is_generated, write_city

__all__ = ["is_generated", "write_city"]
