-- A place is the median of the fixes. Of a busy station a sample is enough, and it is drawn by
-- the trips' keys, so that it is the same in any order of rows.
WITH steps AS MATERIALIZED (
    SELECT spelling(0, id, name) AS label, (sum(rows) // $fixes + 1)::UBIGINT AS step
    FROM sightings
    GROUP BY ALL
),
fixes AS (
    SELECT label, start_lat AS lat, start_lon AS lon
    FROM unique_rows JOIN steps ON label = spelling(0, start_station_id, start_station_name)
    WHERE coalesce(key % step, 0) = 0
    UNION ALL
    SELECT label, end_lat, end_lon
    FROM unique_rows JOIN steps ON label = spelling(0, end_station_id, end_station_name)
    WHERE coalesce(key % step, 0) = 0
),
places AS (
    SELECT label, quantile_disc(lat, 0.5) AS lat, quantile_disc(lon, 0.5) AS lon
    FROM fixes
    WHERE is_place(lat, lon)
    GROUP BY label
)
SELECT
    spelling(family, id, name), family, id, name,
    trips, whole_seconds(first), whole_seconds(last), lat, lon
FROM sightings LEFT JOIN places ON label = spelling(0, id, name)
ORDER BY family, id, name
