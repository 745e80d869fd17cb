-- A place is the median of the fixes. Of a busy station a sample is enough: its first trip and
-- those of some minutes, picked by hash so as to be the same in any order of rows.
WITH steps AS MATERIALIZED (
    SELECT
        spelling(0, id, name) AS label,
        (sum(rows) // $fixes + 1)::UBIGINT AS step,
        min(first) AS first
    FROM sightings
    GROUP BY ALL
),
ends AS (
    SELECT
        spelling(0, start_station_id, start_station_name) AS label,
        start_time, start_lat AS lat, start_lon AS lon
    FROM unique_rows
    UNION ALL
    SELECT spelling(0, end_station_id, end_station_name), start_time, end_lat, end_lon
    FROM unique_rows
),
fixes AS (
    SELECT label, lat, lon
    FROM ends JOIN steps USING (label)
    WHERE hash(epoch_us(start_time) // 60000000) % step = 0 OR coalesce(start_time = first, true)
),
places AS (
    SELECT label, quantile_disc(lat, 0.5) AS lat, quantile_disc(lon, 0.5) AS lon
    FROM fixes
    WHERE is_place(lat, lon)
    GROUP BY label
)
SELECT
    spelling(family, id, name), family, id, name,
    trips, whole_seconds(first), whole_seconds(last), lat, lon, parts
FROM sightings LEFT JOIN places ON label = spelling(0, id, name)
ORDER BY family, id, name
