SELECT
    (started // 86400)::BIGINT AS day,
    count(*) AS trips,
    count(*) FILTER (counted AND origin >= 0 AND dest >= 0) AS counted
FROM ({trips})
GROUP BY day
ORDER BY day
