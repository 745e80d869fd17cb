COPY (SELECT * EXCLUDE (line, problem) FROM ({rows}) WHERE problem IS NULL)
TO $part (FORMAT parquet)
