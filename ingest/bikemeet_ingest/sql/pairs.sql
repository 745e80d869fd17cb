SELECT
    origin,
    dest,
    coalesce(selected AND {in_period}, false) AS passes,
    sum(trips)::BIGINT AS count,
    count(if(has_clock AND {in_period}, true, NULL)) AS timed,
    count(if(has_clock AND {in_period}, bike, NULL)) AS tracked
FROM {trips}
GROUP BY ALL
