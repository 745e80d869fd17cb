"""Trip files to clean trips, stations and an origin-destination matrix."""

from bikemeet_ingest.errors import InputError, OptionError
from bikemeet_ingest.filters import Filters
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.reading import read_trips
from bikemeet_ingest.store.adding import StoreUpdate, add_to_store
from bikemeet_ingest.store.checking import Damage, StoreCheck, check_store
from bikemeet_ingest.trips.trip_data import TripData

__all__ = [
    "Damage",
    "Filters",
    "InputError",
    "OptionError",
    "ReadOptions",
    "StoreCheck",
    "StoreUpdate",
    "TripData",
    "add_to_store",
    "check_store",
    "read_trips",
]
