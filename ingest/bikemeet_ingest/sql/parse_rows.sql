-- Cells named for their roles become trips. `problem` says why a row cannot be one.
WITH texts AS (
    SELECT *, {start_text} AS start_text, {end_text} AS end_text FROM ({cells})
),
quick AS (
    SELECT *, {start_quick} AS start_quick, {end_quick} AS end_quick FROM texts
),
parsed AS (
    SELECT
        *,
        CASE
            WHEN is_plausible(start_quick) THEN start_quick
            WHEN start_text IS NOT NULL THEN {start_slow}
        END AS started,
        CASE
            WHEN is_plausible(end_quick) THEN end_quick
            WHEN end_text IS NOT NULL THEN {end_slow}
        END AS ended,
        {trips} AS trips
    FROM quick
),
timed AS (
    SELECT
        *,
        CASE
            WHEN {end_borrows_date} AND ended < started THEN ended + INTERVAL 1 DAY
            WHEN is_plausible(ended) THEN ended
            WHEN duration IS NOT NULL THEN started + to_seconds(list_filter(
                [round({seconds})], lambda seconds: seconds BETWEEN 0 AND 1e8
            )[1])
        END AS finished
    FROM parsed
)
SELECT
    line,
    spans_lines,
    CASE
        WHEN trips IS NULL OR NOT (trips BETWEEN 0 AND 4e9 AND trips = floor(trips))
            THEN 'the count is not a whole number of trips: ' || coalesce(count, '(empty)')
        WHEN NOT {has_times} THEN NULL
        -- A trip without a start time still has its ends; a line of totals or remarks has not.
        WHEN start_text IS NULL THEN CASE
            WHEN known(coalesce(start_station_id, start_station_name, start_lat::VARCHAR)) IS NULL
                OR known(coalesce(end_station_id, end_station_name, end_lat::VARCHAR)) IS NULL
                THEN 'the start time is missing'
        END
        WHEN is_plausible(started) IS NOT true THEN CASE
            WHEN NOT is_lost_time(start_text) THEN 'the start time cannot be read: ' || start_text
        END
        WHEN ended IS NULL AND NOT is_lost_time(end_text)
            THEN 'the end time cannot be read: ' || end_text
    END AS problem,
    unrounded(ride_id) AS ride_id,
    CASE WHEN is_plausible(started) THEN started END AS start_time,
    CASE WHEN is_plausible(started) THEN finished END AS end_time,
    ({start_offset})::SMALLINT AS start_utc_offset,
    coalesce({end_offset}, {start_offset})::SMALLINT AS end_utc_offset,
    start_station_id,
    start_station_name,
    coordinate(start_lat) AS start_lat,
    coordinate(start_lon) AS start_lon,
    end_station_id,
    end_station_name,
    coordinate(end_lat) AS end_lat,
    coordinate(end_lon) AS end_lon,
    bike_id,
    bike_type,
    {rider} AS rider,
    try_cast(trips AS BIGINT) AS trips
FROM timed
