-- Each way a family of files spells a station: a few thousand rows, however many trips there are.
CREATE TABLE sightings AS
WITH by_part AS (
    SELECT
        part, start_station_id AS id, start_station_name AS name,
        sum(trips) AS trips, count(*) AS rows, min(start_time) AS first, max(start_time) AS last
    FROM unique_rows
    GROUP BY ALL
    UNION ALL
    SELECT
        part, end_station_id, end_station_name,
        sum(trips), count(*), min(start_time), max(start_time)
    FROM unique_rows
    GROUP BY ALL
)
SELECT
    getvariable('families')[part + 1] AS family, id, name,
    sum(trips) AS trips, sum(rows) AS rows, min(first) AS first, max(last) AS last,
    list(DISTINCT part) AS parts
FROM by_part
GROUP BY ALL
