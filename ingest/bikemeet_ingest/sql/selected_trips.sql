CREATE VIEW trips AS
SELECT *, ({conditions}) IS true AS selected
FROM read_parquet(getvariable('trips_file'), hive_partitioning = false);

CREATE VIEW hours AS
SELECT * REPLACE (is_counted AND ({conditions}) IS true AS is_counted)
FROM (
    SELECT *, hour AS started, true AS has_clock
    FROM read_parquet(getvariable('hours_file'), hive_partitioning = false)
)
