SELECT {end} AS station, sum(trips)::BIGINT AS count, count(if({in_period}, true, NULL)) AS rows
FROM {trips}
GROUP BY ALL
