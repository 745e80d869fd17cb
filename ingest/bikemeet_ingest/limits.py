"""Sizes beyond which input is refused at once, rather than after exhausting the machine."""

MAX_STATIONS = 10_000
MAX_ARCHIVE_DEPTH = 4
MAX_LINE_BYTES = 1_000_000
MAX_SHEET_CELLS = 50_000_000

# An archive member is refused only when it passes both.
MAX_GROWTH = 200
MAX_GROWN_BYTES = 100_000_000
