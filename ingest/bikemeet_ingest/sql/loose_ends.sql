-- Each place at which a trip of these parts starts or ends, and how often.
SELECT lat, lon, sum(trips)::BIGINT AS ends
FROM (
    SELECT start_lat AS lat, start_lon AS lon, trips FROM packed_rows($parts)
    UNION ALL
    SELECT end_lat, end_lon, trips FROM packed_rows($parts)
)
WHERE is_place(lat, lon)
GROUP BY ALL
