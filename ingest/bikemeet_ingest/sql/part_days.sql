SELECT start_time::DATE, count(*), sum(trips)
FROM packed_rows($pieces)
GROUP BY ALL
