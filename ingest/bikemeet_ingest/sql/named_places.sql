-- The stations that these parts name, each at the middle of its departures.
SELECT
    first AS id, second AS name,
    quantile_disc(start_lat, 0.5) AS lat, quantile_disc(start_lon, 0.5) AS lon
FROM packed_rows($parts) JOIN glossary ON code = start_code
WHERE is_place(start_lat, start_lon) AND coalesce(first, second) IS NOT NULL
GROUP BY ALL
ORDER BY ALL
