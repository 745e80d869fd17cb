-- A negative number says why an end has no station, and 0 stands for any that has one.
SELECT least(origin, 0) AS origin, least(dest, 0) AS dest, sum(trips)::BIGINT AS count
FROM {trips} AS lost
WHERE lost.origin < 0 OR lost.dest < 0
GROUP BY ALL
