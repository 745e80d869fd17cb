-- The fields of GBFS 1.0 to 3.0, and those that recorders add. A line that is not JSON gives no row.
SELECT
    piece,
    status_moment(nullif(named, ''), false) AS named,
    status_moment(feed.last_updated, false) AS updated,
    unnest(feed.data.stations) AS station
FROM read_json(
    $path, format = 'newline_delimited', compression = 'uncompressed', ignore_errors = true,
    maximum_object_size = {longest}, hive_partitioning = false,
    columns = {{
        piece: 'INTEGER',
        named: 'VARCHAR',
        feed: 'STRUCT(last_updated VARCHAR, data STRUCT(stations STRUCT(
            station_id VARCHAR, num_bikes_available FLOAT, num_vehicles_available FLOAT,
            num_docks_available FLOAT, is_installed VARCHAR, is_renting VARCHAR, is_returning VARCHAR,
            last_reported VARCHAR, legacy_id VARCHAR, short_name VARCHAR, name VARCHAR, lat DOUBLE,
            lon DOUBLE, capacity FLOAT, "time" VARCHAR
        )[]))'
    }}
)
