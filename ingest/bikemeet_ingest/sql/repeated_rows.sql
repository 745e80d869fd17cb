-- Of the copies that share a key, one is kept. With a ride id each row is a copy. Without, all
-- of one file's rows together are, since two riders may well leave together.
-- The choice rests on the rows' content, so it is the same in any order of files.
INSERT INTO repeats
WITH suspects AS MATERIALIZED (
    SELECT
        key,
        part,
        row,
        trips,
        CASE WHEN ride IS NULL THEN -1 ELSE row END AS copy,
        2 * (coalesce(start_station_id, start_station_name) IS NOT NULL)::INTEGER
            + 2 * (coalesce(end_station_id, end_station_name) IS NOT NULL)::INTEGER
            + coalesce(milliseconds(start_time) % 60000 <> 0, false)::INTEGER AS detail,
        hash(
            start_time, end_time, start_station_id, start_station_name, start_lat, start_lon,
            end_station_id, end_station_name, end_lat, end_lon, bike_id, bike_type, rider
        ) AS content
    FROM ({suspects})
),
copies AS (
    SELECT key, part, copy, count(*) AS size, max(detail) AS detail, min(content) AS content
    FROM suspects
    GROUP BY ALL
),
kept AS (
    FROM copies
    QUALIFY row_number() OVER (PARTITION BY key ORDER BY size DESC, detail DESC, content, part, copy) = 1
)
SELECT row, trips FROM suspects ANTI JOIN kept USING (key, part, copy)
