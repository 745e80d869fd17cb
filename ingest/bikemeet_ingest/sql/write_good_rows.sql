COPY (SELECT * EXCLUDE (line, spans_lines, problem) FROM ({rows}) WHERE problem IS NULL)
TO $part (FORMAT parquet)
