-- Each way a family of files spells a station: a few thousand rows, however many trips there are.
CREATE TABLE sightings AS
WITH by_part AS (
    SELECT
        part, start_code AS code,
        sum(trips) AS trips, count(*) AS rows, min(start_time) AS earliest, max(start_time) AS latest
    FROM unique_rows
    GROUP BY ALL
    UNION ALL
    SELECT part, end_code, sum(trips), count(*), min(start_time), max(start_time)
    FROM unique_rows
    GROUP BY ALL
)
SELECT
    getvariable('families')[part + 1] AS family, code,
    sum(trips) AS trips, sum(rows) AS rows, min(earliest) AS earliest, max(latest) AS latest,
    list(DISTINCT part) AS parts
FROM by_part
GROUP BY ALL
