-- Every row of every part.
CREATE VIEW rows AS
SELECT
    getvariable('part_of_piece')[file_index::BIGINT + 1]::INTEGER AS part,
    (file_index::BIGINT << 32) + file_row_number AS row,
    * EXCLUDE (words)
FROM read_parquet(getvariable('pieces'), hive_partitioning = false);

CREATE TABLE repeats (row BIGINT, trips BIGINT);

-- It looks at the repeats once there are any.
CREATE VIEW unique_rows AS FROM rows;
