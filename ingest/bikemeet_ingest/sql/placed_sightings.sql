-- A place is the median of the fixes. Of a busy station a sample is enough: its first trip and
-- those of some minutes, picked by hash so as to be the same in any order of rows.
WITH steps AS MATERIALIZED (
    SELECT code, (sum(rows) // $fixes + 1)::UBIGINT AS step, min(earliest) AS earliest
    FROM sightings
    GROUP BY ALL
    HAVING min(least_fix) < max(most_fix)
),
ends AS (
    SELECT start_code AS code, start_time, start_lat AS lat, start_lon AS lon FROM unique_rows
    UNION ALL
    SELECT end_code, start_time, end_lat, end_lon FROM unique_rows
),
fixes AS (
    -- As a filter, this test would be made on every row before the sample is drawn.
    SELECT code, if(is_place(lat, lon), lat, NULL) AS y, if(is_place(lat, lon), lon, NULL) AS x
    FROM ends JOIN steps USING (code)
    WHERE hash(epoch_us(start_time) // 60000000) % step = 0 OR coalesce(start_time = earliest, true)
),
places AS (
    SELECT code, quantile_disc(y, 0.5) AS lat, quantile_disc(x, 0.5) AS lon FROM fixes GROUP BY code
    UNION ALL
    SELECT DISTINCT code, lat, lon FROM sightings ANTI JOIN steps USING (code) WHERE is_place(lat, lon)
)
SELECT
    spelling(family, code), family, first AS id, second AS name,
    trips, whole_seconds(earliest), whole_seconds(latest), places.lat, places.lon, parts
FROM sightings JOIN glossary USING (code) LEFT JOIN places USING (code)
ORDER BY family, id, name
