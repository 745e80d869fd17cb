"""From a table's headers and first rows to the role of each column.

``words`` and ``headers`` read a header as a hint. ``roles`` and ``ends`` (for trips) and
``station_roles`` and ``sizes`` (for stations) hold the hints against the values.
"""
