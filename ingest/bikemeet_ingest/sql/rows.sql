-- Every row of every part.
CREATE VIEW rows AS
SELECT
    getvariable('part_of_piece')[piece::BIGINT + 1]::INTEGER AS part,
    (piece::BIGINT << 32) + row_in_piece AS row,
    *
FROM packed_rows(getvariable('pieces'));

CREATE TABLE repeats (row BIGINT, trips BIGINT);

-- It looks at the repeats once there are any.
CREATE VIEW unique_rows AS FROM rows;
