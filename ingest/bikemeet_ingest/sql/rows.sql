CREATE MACRO ticks(moment) AS (epoch_ms(moment) + getvariable('slack_ms')) // getvariable('tick_ms');

-- Every row of every part. `key` is what a repeat of the row would share with it.
CREATE VIEW rows AS
SELECT
    file_index::INTEGER AS part,
    file_row_number AS row,
    CASE
        -- A counter may start again in another year or another city.
        WHEN strlen(ride_id) < 13 AND try_cast(ride_id AS DOUBLE) IS NOT NULL
            THEN hash(try_cast(ride_id AS DOUBLE), start_time::DATE)
        WHEN ride_id IS NOT NULL THEN hash(ride_id)
        WHEN start_time IS NOT NULL THEN hash(
            ticks(start_time),
            ticks(end_time),
            id_hash(coalesce(start_station_id, start_station_name)),
            id_hash(coalesce(end_station_id, end_station_name)),
            id_hash(bike_id)
        )
    END AS key,
    *
FROM read_parquet(getvariable('parts'), hive_partitioning = false);

CREATE TABLE repeats (part INTEGER, row BIGINT);

CREATE VIEW unique_rows AS FROM rows ANTI JOIN repeats USING (part, row);
