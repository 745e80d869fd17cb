CREATE VIEW trips AS
SELECT *, ({conditions}) IS true AS selected
FROM read_parquet(getvariable('trips_file'), hive_partitioning = false)
