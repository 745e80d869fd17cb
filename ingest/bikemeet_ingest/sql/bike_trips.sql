SELECT bike, origin, dest, started::BIGINT AS start, ended::BIGINT AS "end", counted
FROM ({trips})
WHERE bike % $batches = $batch
ORDER BY bike, started, ended, origin, dest, counted
