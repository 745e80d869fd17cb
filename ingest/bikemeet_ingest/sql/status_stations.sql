-- A row for each of the archive's own ids; a null id has the rows that cannot be used.
SELECT
    CASE WHEN time IS NOT NULL AND bikes IS NOT NULL THEN id END AS id,
    count(*) AS rows,
    count(east) AS zoned,
    count(*) FILTER (is_stale AND is_open) AS stale,
    count(*) FILTER (is_open) AS open,
    min(time) AS first,
    max(time) AS last,
    coalesce(min(time) FILTER (is_open), 0) AS opened,
    coalesce(max(time) FILTER (is_open), 0) AS closed,
    coalesce(arg_max(east, time), 0) AS east,
    coalesce(arg_max(alias, time), '') AS alias,
    coalesce(arg_max(name, time), '') AS name,
    arg_max(lat, time) FILTER (is_place(lat, lon)) AS lat,
    arg_max(lon, time) FILTER (is_place(lat, lon)) AS lon,
    coalesce(arg_max(capacity, time), 0) AS capacity
FROM read_parquet($parts, hive_partitioning = false)
GROUP BY 1
ORDER BY 1
