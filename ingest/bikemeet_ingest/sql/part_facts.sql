SELECT
    file_index,
    count(*),
    count(start_time),
    count(*) FILTER (start_utc_offset = 0),
    coalesce(bool_or(whole_seconds(start_time) % 60 <> 0), false),
    coalesce(bool_or(whole_seconds(start_time) % 3600 <> 0), false)
FROM read_parquet(getvariable('parts'), hive_partitioning = false)
GROUP BY file_index
