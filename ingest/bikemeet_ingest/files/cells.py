"""Take a line of text apart."""

import csv

from bikemeet_ingest.limits import MAX_LINE_BYTES

NULLS = ("", "NULL", "null", "\\N", "NA", "N/A", "#N/A", "NaN", "nan", "None", "NaT", "<NA>")
MOST_COLUMNS = 500


def split_line(line: str, delimiter: str, *, strict: bool = False) -> list[str]:
    """Return a line's cells without their padding."""
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
    reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=strict)
    cells = [cell.strip() for cell in next(reader)]
    # A spreadsheet that did not know the delimiter saves each whole row as one quoted cell.
    wrapped = len(cells) == 1 and delimiter in cells[0] and line.rstrip().endswith('"')
    if wrapped and "\n" not in cells[0]:
        return [cell.strip() for cell in next(csv.reader(cells, delimiter=delimiter))]
    return cells
