WITH kinds AS (
    SELECT
        part,
        kind_code AS code,
        count(*) AS rows,
        count(start_time) AS timed,
        count(start_utc_offset) AS zoned,
        count(start_utc_offset) - count(nullif(start_utc_offset, 0)) AS utc,
        -- The milliseconds to which all of these times are round.
        min(CASE
            WHEN milliseconds(start_time) % 1000 <> 0 THEN 1
            WHEN milliseconds(start_time) % 60000 <> 0 THEN 1000
            WHEN milliseconds(start_time) % 3600000 <> 0 THEN 60000
            ELSE 3600000
        END) AS round_ms
    FROM rows
    GROUP BY ALL
)
SELECT
    part, sum(rows), sum(timed), sum(zoned), sum(utc), min(round_ms),
    list(first) AS riders, list(second) AS bike_types
FROM kinds JOIN glossary USING (code)
GROUP BY part
