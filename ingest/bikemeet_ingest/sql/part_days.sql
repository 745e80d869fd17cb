SELECT start_time::DATE, count(*), sum(trips)
FROM read_parquet($pieces, hive_partitioning = false)
GROUP BY ALL
