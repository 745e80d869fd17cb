-- `key` is what a repeat of the row would share with it.
WITH ids AS (SELECT code, id_hash(coalesce(first, second)) AS id FROM glossary)
SELECT *, ride AS key FROM unique_rows WHERE ride IS NOT NULL
UNION ALL
SELECT
    unique_rows.*,
    hash(
        (milliseconds(start_time) + {slack_ms}) // {tick_ms},
        (milliseconds(end_time) + {slack_ms}) // {tick_ms},
        origin.id,
        dest.id,
        id_hash(bike_id)
    )
FROM unique_rows
LEFT JOIN ids AS origin ON origin.code = start_code
LEFT JOIN ids AS dest ON dest.code = end_code
WHERE ride IS NULL AND start_time IS NOT NULL
