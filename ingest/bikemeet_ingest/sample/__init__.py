"""A generated city in Citi Bike's file layouts, for the demo, the tests and the benchmarks."""

from bikemeet_ingest.sample.files import is_generated, write_city

__all__ = ["is_generated", "write_city"]
