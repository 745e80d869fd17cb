-- A quicker way to the rows of parse_rows.sql, where each is one trip whose two times are local and
-- written as the first rows have them. Any other row stops the query.
SELECT
    unrounded(ride_id) AS ride_id,
    started AS start_time,
    ended AS end_time,
    NULL::SMALLINT AS start_utc_offset,
    NULL::SMALLINT AS end_utc_offset,
    coordinate(COLUMNS('^(start|end)_(lat|lon)$')),
    COLUMNS('^(start|end)_station_(id|name)$'),
    bike_id,
    bike_type,
    {rider} AS rider,
    CASE
        WHEN is_plausible(started) AND is_plausible(ended) AND spans_lines IS NOT true THEN 1
        ELSE error('{stop}')
    END::BIGINT AS trips
FROM ({cells})
