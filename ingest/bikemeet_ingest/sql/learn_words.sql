INSERT INTO learned
SELECT hash(first, second), first, second
FROM (
    SELECT DISTINCT
        unnest([words[1], words[3], words[5]]) AS first,
        unnest([words[2], words[4], words[6]]) AS second
    FROM read_parquet($piece, hive_partitioning = false)
    WHERE words IS NOT NULL
)
WHERE hash(first, second) NOT IN (SELECT code FROM learned)
