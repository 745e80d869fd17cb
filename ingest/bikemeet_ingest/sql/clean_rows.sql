-- Stops at the first row that needs a closer look, since only a tidied piece has line numbers.
-- A cell that spans lines may be whole rows caught between two stray quotes.
-- Without times to fail on, a blank row or a repeated header would pass for a trip.
SELECT * REPLACE (
    CASE
        WHEN problem IS NOT NULL OR spans_lines OR (
            start_time IS NULL
            AND coalesce(unpadded(start_station_id), unpadded(start_station_name), $station_header)
                = $station_header
        ) THEN error('untidy')
        ELSE trips
    END AS trips
)
FROM ({rows})
