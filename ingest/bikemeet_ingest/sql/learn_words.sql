INSERT INTO learned
SELECT hash(first, second), first, second
FROM (
    SELECT DISTINCT
        unnest([words[1], words[3], words[5]]) AS first,
        unnest([words[2], words[4], words[6]]) AS second
    FROM (
        SELECT words::JSON::VARCHAR[] AS words
        FROM read_parquet($piece, hive_partitioning = false) AS piece
        WHERE piece.words IS NOT NULL
    )
)
WHERE hash(first, second) NOT IN (SELECT code FROM learned)
