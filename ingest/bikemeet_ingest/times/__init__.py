"""How a file writes its times and durations.

``dating`` settles day or month first (``day_order``) and mends files that have both (``mending``).
``expressions`` chooses the SQL that reads them, and ``zones`` finds a place's time zone.
"""

DAY = 86_400
"""In seconds."""
