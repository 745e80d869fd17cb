"""Trip files to clean trips, stations and an origin-destination matrix.

Start at ``reading``. ``files`` turns paths and frames into text tables, ``columns`` and ``times``
work out what is in them, and ``sources`` parses each once, into the form of ``packing``.
``stations`` and ``trips`` then settle all of them together. ``status``, ``store``, ``fetch`` and
``sample`` each do one job beside that.
"""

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
