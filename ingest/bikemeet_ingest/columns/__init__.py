"""From a table's headers and first rows to the role of each column."""
