-- The columns of a store's part, in order: a promise to those who read it with other tools.
-- try() keeps DuckDB from declaring a column without gaps as required, which would give the
-- parts of one store different schemas.
COPY (
    SELECT try(COLUMNS(*))
    FROM (
        SELECT
            ride_id, start_time, end_time, start_utc_offset, end_utc_offset,
            start_station_id, start_station_name, start_lat, start_lon,
            end_station_id, end_station_name, end_lat, end_lon,
            bike_id, bike_type, rider, trips
        FROM ({rows})
    )
) TO $target (FORMAT parquet, COMPRESSION zstd)
