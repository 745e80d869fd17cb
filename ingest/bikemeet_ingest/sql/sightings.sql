-- Each way a family of files spells a station: a few thousand rows, however many trips there are.
-- Most operators give a station the same coordinates on every row, which then need no median.
CREATE TABLE sightings AS
WITH ends AS (
    SELECT part, start_code AS code, trips, start_time, start_lat AS lat, start_lon AS lon FROM unique_rows
    UNION ALL
    SELECT part, end_code, trips, start_time, end_lat, end_lon FROM unique_rows
),
by_part AS (
    SELECT
        part, code,
        sum(trips) AS trips, count(*) AS rows, min(start_time) AS earliest, max(start_time) AS latest,
        min(hash(lat, lon)) AS least_fix, max(hash(lat, lon)) AS most_fix,
        first(lat) AS lat, first(lon) AS lon
    FROM ends
    GROUP BY ALL
)
SELECT
    getvariable('families')[part + 1] AS family, code,
    sum(trips) AS trips, sum(rows) AS rows, min(earliest) AS earliest, max(latest) AS latest,
    list(DISTINCT part) AS parts,
    min(least_fix) AS least_fix, max(most_fix) AS most_fix, first(lat) AS lat, first(lon) AS lon
FROM by_part
GROUP BY ALL
