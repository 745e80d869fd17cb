-- A variable that is null sets no condition. Days count from Monday, and 1970 began on a Thursday.
CREATE VIEW trips AS
SELECT
    *,
    coalesce(
        (getvariable('hour_bits') IS NULL
            OR (has_clock AND (getvariable('hour_bits') >> (started // 3600 % 24)) & 1 = 1))
        AND (getvariable('day_bits') IS NULL
            OR (getvariable('day_bits') >> ((started // 86400 + 3) % 7)) & 1 = 1)
        AND (getvariable('wants_member') IS NULL OR is_member = getvariable('wants_member'))
        AND (getvariable('wants_electric') IS NULL OR is_electric = getvariable('wants_electric')),
        false
    ) AS selected
FROM read_parquet(getvariable('trips_file'), hive_partitioning = false)
