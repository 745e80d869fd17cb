"""From the parts of all files to one set of trips.

``settling`` leads through repeats, stations and local times to ``totals``, and ``assembly`` on
through the filters and the tally to ``TripData``. That hands out ``events``, and can share out the
trips of closed stations (``sharing``).
"""
