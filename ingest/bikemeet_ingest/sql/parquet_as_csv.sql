-- The order is kept so that a bad row's number means something.
COPY (FROM read_parquet($source, hive_partitioning = false))
TO $target (FORMAT csv, PRESERVE_ORDER true)
