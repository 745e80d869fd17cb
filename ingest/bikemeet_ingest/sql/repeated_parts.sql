-- Rows with neither id nor time cannot be told apart, but a whole table that equals another can.
INSERT INTO repeats
WITH contents AS (
    SELECT
        part,
        count(*) FILTER (ride IS NOT NULL OR start_time IS NOT NULL) AS keyed,
        sum(trips) AS trips,
        sum(hash(
            id_hash(coalesce(start_station_id, start_station_name)) // 2,
            id_hash(coalesce(end_station_id, end_station_name)) // 3,
            id_hash(bike_id),
            trips
        )) AS content
    FROM ({rows})
    GROUP BY part
),
copies AS (
    FROM contents
    QUALIFY keyed = 0 AND row_number() OVER (PARTITION BY trips, content ORDER BY keyed DESC, part) > 1
)
SELECT row, trips FROM rows SEMI JOIN copies USING (part)
