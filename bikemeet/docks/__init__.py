"""The bikes at one station: when it is empty or full, and what to do. docs/docks.md has why.

``demand`` counts the riders, ``rates`` steadies them, and ``sizes`` settles the docks. ``chain`` is
the birth-death chain, from which come ``chances``, ``targets``, ``first_outage`` and ``ahead``.
``model`` applies these to a city, and a store keeps the ``answers``. ``evidence`` blends in the
past: what ``measured`` finds in station status, or else what the ``hindcast`` infers from the
trips' ``swings``.
``forecast`` and ``summary`` put the results in tables. ``priming`` readies a new store.
"""

from bikemeet.docks.sizes import DockOptions

__all__ = ["DockOptions"]
