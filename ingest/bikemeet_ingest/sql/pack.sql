-- Only a row with a code that is not known yet keeps its words. The limit bounds the work where
-- nothing repeats. A column of lists would be slow to write, even where it is empty.
COPY (
    WITH known AS (SELECT code FROM learned LIMIT 100000)
    SELECT
        COLUMNS(
            '^(ride|bike_id|trips|.*_(time|offset|lat|lon|code))$'
            || if(getvariable('keeps_ride_ids'), '|ride_id', '')
        ),
        CASE
            WHEN NOT (start_code IN (FROM known) AND end_code IN (FROM known) AND kind_code IN (FROM known))
            THEN json_array(
                start_station_id, start_station_name, end_station_id, end_station_name, rider, bike_type
            )::VARCHAR
        END AS words
    FROM (
        SELECT
            *,
            {ride}
            hash(start_station_id, start_station_name) AS start_code,
            hash(end_station_id, end_station_name) AS end_code,
            hash(rider, bike_type) AS kind_code
        FROM ({rows})
    )
) TO $piece (
    FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 2, WRITE_BLOOM_FILTER false,
    ROW_GROUP_SIZE 65536, USE_TMP_FILE false
)
