WITH kinds AS (
    SELECT
        file_index,
        rider,
        bike_type,
        count(*) AS rows,
        count(start_time) AS timed,
        count(start_utc_offset) AS zoned,
        count(*) FILTER (start_utc_offset = 0) AS utc,
        -- The milliseconds to which all of these times are round.
        CASE
            WHEN bool_or(epoch_ms(start_time) % 1000 <> 0) THEN 1
            WHEN bool_or(epoch_ms(start_time) % 60000 <> 0) THEN 1000
            WHEN bool_or(epoch_ms(start_time) % 3600000 <> 0) THEN 60000
            ELSE 3600000
        END AS round_ms
    FROM read_parquet(getvariable('parts'), hive_partitioning = false)
    GROUP BY ALL
)
SELECT
    file_index, sum(rows), sum(timed), sum(zoned), sum(utc), min(round_ms),
    list(DISTINCT rider), list(DISTINCT bike_type)
FROM kinds
GROUP BY file_index
