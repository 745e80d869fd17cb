-- Reads every value of a part: its rows, its trips, a fingerprint that ignores their order, and
-- whether the times and places keep within the bounds that were noted when it was written.
WITH noted AS (
    SELECT
        path_in_schema AS name,
        min(try_cast(stats_min_value AS TIMESTAMP)) AS earliest,
        max(try_cast(stats_max_value AS TIMESTAMP)) AS latest,
        min(try_cast(stats_min_value AS DOUBLE)) AS lowest,
        max(try_cast(stats_max_value AS DOUBLE)) AS highest
    FROM parquet_metadata($part)
    GROUP BY name
),
found AS (
    SELECT
        count(*) AS rows,
        coalesce(sum(trips), 0) AS trips,
        sum(hash(
            ride_id, start_time, end_time, start_utc_offset, end_utc_offset,
            start_station_id, start_station_name, start_lat, start_lon,
            end_station_id, end_station_name, end_lat, end_lon,
            bike_id, bike_type, rider, trips
        )) AS fingerprint,
        MAP {
            'start_time': [min(start_time), max(start_time)],
            'end_time': [min(end_time), max(end_time)]
        } AS times,
        MAP {
            'start_lat': [min(start_lat), max(start_lat)],
            'start_lon': [min(start_lon), max(start_lon)],
            'end_lat': [min(end_lat), max(end_lat)],
            'end_lon': [min(end_lon), max(end_lon)]
        } AS places
    FROM read_parquet($part, hive_partitioning = false)
)
SELECT rows, trips, fingerprint, count(*) FILTER (
    times[name][1] < earliest OR times[name][2] > latest
    OR places[name][1] < lowest OR places[name][2] > highest
) = 0
FROM found LEFT JOIN noted ON true
GROUP BY rows, trips, fingerprint
