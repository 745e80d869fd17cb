"""From the parts of all files to one set of trips.

``assembly`` leads through repeats, stations, filters and the tally to ``TripData``, which hands
out ``events`` and can share out the trips of closed stations (``sharing``).
"""
