-- A kind is null on a day when no counted trip tells.
SELECT
    (hour // 86400)::BIGINT AS day,
    sum(rows)::BIGINT AS trips,
    sum(rows * is_counted::INTEGER)::BIGINT AS counted,
    sum(rows * is_member::INTEGER) FILTER (is_counted)::DOUBLE AS member,
    sum(rows * (NOT is_member)::INTEGER) FILTER (is_counted)::DOUBLE AS casual,
    sum(rows * (NOT is_electric)::INTEGER) FILTER (is_counted)::DOUBLE AS classic,
    sum(rows * is_electric::INTEGER) FILTER (is_counted)::DOUBLE AS electric
FROM ({by_hour})
GROUP BY day
ORDER BY day
