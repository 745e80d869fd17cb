-- Of the other end, only the negative numbers are told apart.
SELECT
    origin,
    least(dest, 0) AS dest,
    sum(trips)::BIGINT AS count,
    count(if(has_clock AND {in_period}, true, NULL)) AS timed,
    count(if(has_clock AND {in_period}, bike, NULL)) AS tracked,
    count(if({passes}, true, NULL)) AS passing
FROM {trips}
GROUP BY ALL
