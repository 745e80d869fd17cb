-- The rows with a clock, in groups that no filter but --min-trips tells apart.
SELECT
    started // 3600 * 3600 AS hour,
    {counted} AND origin >= 0 AND dest >= 0 AS is_counted,
    is_member,
    is_electric,
    count(*) AS rows
FROM {trips}
WHERE has_clock
GROUP BY ALL
