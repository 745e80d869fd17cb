COPY (
    SELECT *, ($times::VARCHAR[])[file_index::BIGINT + 1] AS {named}
    FROM read_parquet($paths, hive_partitioning = false)
) TO $joined (FORMAT parquet)
