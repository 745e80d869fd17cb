SELECT dest, sum(trips)::BIGINT AS count, count(if(has_clock AND {in_period}, true, NULL)) AS timed
FROM {trips}
GROUP BY dest
