SELECT
    file_index,
    count(*),
    count(start_time),
    count(*) FILTER (start_utc_offset = 0),
    -- The milliseconds to which all of the part's times are round.
    CASE
        WHEN bool_or(epoch_ms(start_time) % 1000 <> 0) THEN 1
        WHEN bool_or(epoch_ms(start_time) % 60000 <> 0) THEN 1000
        WHEN bool_or(epoch_ms(start_time) % 3600000 <> 0) THEN 60000
        ELSE 3600000
    END
FROM read_parquet(getvariable('parts'), hive_partitioning = false)
GROUP BY file_index
