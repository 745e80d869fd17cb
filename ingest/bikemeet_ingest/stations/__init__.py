"""From the ids and names that trips give to stations: one dock, one station."""
