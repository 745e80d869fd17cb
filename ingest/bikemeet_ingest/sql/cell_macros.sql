-- trim() is slow, and few cells need it.
CREATE MACRO unpadded(cell) AS
    CASE WHEN starts_with(cell, ' ') OR ends_with(cell, ' ') THEN nullif(trim(cell), '') ELSE cell END;

CREATE MACRO known(cell) AS
    CASE
        WHEN strlen(cell) > 4 AND cell >= '!' AND NOT ends_with(cell, ' ') THEN cell
        WHEN NOT list_contains(getvariable('nulls'), unpadded(cell)) THEN unpadded(cell)
    END;

CREATE MACRO coordinate(cell) AS
    CASE
        WHEN typeof(cell) = 'DOUBLE' THEN cell::DOUBLE
        ELSE coalesce(try_cast(cell AS DOUBLE), try_cast(translate(cell::VARCHAR, ',−°', '.-') AS DOUBLE))
    END;

-- 1,214.5 or, where the comma is the decimal mark, 1.214,5
CREATE MACRO quantity(cell, decimal_comma) AS try_cast(
    CASE
        WHEN try_cast(cell AS UINTEGER)::VARCHAR = cell THEN cell
        WHEN decimal_comma AND regexp_full_match(cell, '[1-9]\d{0,2}(\.\d{3})+(,\d+)?')
            THEN replace(replace(cell, '.', ''), ',', '.')
        WHEN regexp_full_match(cell, '[1-9]\d{0,2}(,\d{3})+\.\d+')
            OR (NOT decimal_comma AND regexp_full_match(cell, '[1-9]\d{0,2}(,\d{3})+'))
            THEN replace(cell, ',', '')
        ELSE regexp_replace(replace(cell, ',', '.'), '[\pZ''’]', '', 'g')
    END AS DOUBLE
);

-- A spreadsheet turns 72 into 72.0 and 001117 into 1117, but keeps the number.
CREATE MACRO id_hash(id) AS
    CASE
        WHEN strlen(id) < 16 AND try_cast(id AS DOUBLE) IS NOT NULL THEN hash(try_cast(id AS DOUBLE))
        ELSE hash(unpadded(id))
    END;

-- A spreadsheet rounds a long id to 1.23E+15, which many rides then share. One sign is found faster.
CREATE MACRO unrounded(id) AS CASE WHEN NOT (contains(id, '+') AND contains(id, 'E+')) THEN id END;

-- A counter may start again in another year or another city.
CREATE MACRO ride_key(ride_id, start_time) AS
    CASE
        WHEN strlen(ride_id) >= 13 THEN hash(ride_id)
        WHEN try_cast(ride_id AS DOUBLE) IS NOT NULL THEN hash(try_cast(ride_id AS DOUBLE), start_time::DATE)
        WHEN ride_id IS NOT NULL THEN hash(ride_id)
    END;

-- Operators write 0 or -1 for a place they do not know.
CREATE MACRO is_place(lat, lon) AS
    abs(lat) <= 90 AND abs(lon) <= 180 AND lat NOT IN (0, -1) AND lon NOT IN (0, -1);

CREATE MACRO packed_rows(pieces) AS TABLE
SELECT file_index AS piece, file_row_number AS row_in_piece, *
FROM read_parquet(pieces, hive_partitioning = false, schema = getvariable('packed_columns'));

-- The same id and name may be another station in another family of files.
CREATE MACRO spelling(family, code) AS hash(family::INTEGER, code);
