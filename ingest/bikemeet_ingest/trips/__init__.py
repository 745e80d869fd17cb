"""From the parts of all files to one set of trips: repeats, filters, counts and events."""
