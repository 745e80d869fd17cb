SELECT
    coalesce(regexp_extract(coalesce(start_date, start_time), $pattern), ''),
    coalesce(regexp_extract(coalesce(end_date, end_time), $pattern), ''),
    count(*)
FROM ({cells})
GROUP BY ALL
