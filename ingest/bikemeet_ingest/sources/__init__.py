"""From a table of text to a ``Source``: a part of trips, or a list of stations.

``reader`` opens the files, ``recognition`` tells what each table is, and the rest read one kind.
``scanning`` parses trips, in ``passes`` over the pieces of a table.
"""
