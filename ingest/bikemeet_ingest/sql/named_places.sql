-- The stations that these parts name, each at the middle of its departures.
SELECT
    start_station_id AS id, start_station_name AS name,
    quantile_disc(start_lat, 0.5) AS lat, quantile_disc(start_lon, 0.5) AS lon
FROM read_parquet($parts, hive_partitioning = false)
WHERE is_place(start_lat, start_lon) AND coalesce(start_station_id, start_station_name) IS NOT NULL
GROUP BY ALL
ORDER BY ALL
