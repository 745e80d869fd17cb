SELECT {end} AS station, sum(trips)::BIGINT AS count, count(*) AS rows
FROM {trips}
WHERE {in_period}
GROUP BY ALL
