-- The narrow table that every result comes from. A variable that is null sets no condition.
CREATE TABLE trips AS
WITH localised AS (
    SELECT
        origins.station AS origin,
        dests.station AS dest,
        local_time(start_time, start_utc_offset, getvariable('zone')) AS started,
        local_time(coalesce(end_time, start_time), end_utc_offset, getvariable('zone')) AS ended,
        start_time IS NOT NULL AND NOT list_contains(getvariable('parts_without_clock'), part)
            AS has_clock,
        bike_id,
        bike_type,
        rider,
        trips
    FROM unique_rows
    JOIN spellings AS origins ON origins.key
        = spelling(getvariable('families')[part + 1], start_station_id, start_station_name)
    JOIN spellings AS dests ON dests.key
        = spelling(getvariable('families')[part + 1], end_station_id, end_station_name)
)
SELECT
    origin,
    dest,
    whole_seconds(started)::UINTEGER AS started,
    whole_seconds(ended)::UINTEGER AS ended,
    has_clock,
    CASE WHEN bike_id IS NOT NULL THEN (id_hash(bike_id) >> 1)::BIGINT END AS bike,
    trips::UINTEGER AS trips,
    coalesce(
        (getvariable('hours') IS NULL OR (has_clock AND list_contains(getvariable('hours'), hour(started))))
        AND (getvariable('days') IS NULL OR list_contains(getvariable('days'), isodow(started) - 1))
        AND (getvariable('rider') IS NULL OR list_contains(getvariable('rider'), rider))
        AND (getvariable('bike_type') IS NULL OR list_contains(getvariable('bike_type'), bike_type)),
        false
    ) AS selected
FROM localised
