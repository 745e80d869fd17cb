-- A quicker way to the rows of parse_rows.sql, where each is one trip whose two times are local and
-- written as the first rows have them. Any other row stops the query.
SELECT
    unrounded(ride_id) AS ride_id,
    CASE
        WHEN is_plausible(started) AND is_plausible(ended) AND spans_lines IS NOT true THEN started
        ELSE error('{stop}')
    END AS start_time,
    ended AS end_time,
    coordinate(COLUMNS('^(start|end)_(lat|lon)$')),
    COLUMNS('^(start|end)_station_(id|name)$'),
    {rider} AS rider,
    {bike_columns}
FROM ({cells})
