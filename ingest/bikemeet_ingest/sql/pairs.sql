SELECT
    origin,
    dest,
    coalesce(selected AND {in_period}, false) AS passes,
    sum(trips)::BIGINT AS count,
    count(*) FILTER (has_clock AND {in_period}) AS timed,
    count(bike) FILTER (has_clock AND {in_period}) AS tracked
FROM {trips}
GROUP BY ALL
