-- The narrow table that every result comes from.
-- The staff's moves get no stations and no clock, so that docks and bikes do not see them.
COPY (
    WITH kinds AS (
        SELECT
            code,
            list_contains($staff::VARCHAR[], first) AS is_staff,
            CASE
                WHEN list_contains($member::VARCHAR[], first) THEN true
                WHEN list_contains($casual::VARCHAR[], first) THEN false
            END AS is_member,
            CASE
                WHEN list_contains($electric::VARCHAR[], second) THEN true
                WHEN list_contains($classic::VARCHAR[], second) THEN false
            END AS is_electric
        FROM glossary
    ),
    localised AS (
        SELECT
            origins.station AS origin,
            dests.station AS dest,
            local_time(start_time, start_utc_offset, getvariable('zone')) AS started,
            local_time(coalesce(end_time, start_time), end_utc_offset, getvariable('zone')) AS ended,
            start_time IS NOT NULL AND NOT list_contains(getvariable('parts_without_clock'), part)
                AS has_clock,
            bike_id, is_staff, is_member, is_electric, trips
        FROM unique_rows
        LEFT JOIN spellings AS origins ON origins.key = spelling(getvariable('families')[part + 1], start_code)
        LEFT JOIN spellings AS dests ON dests.key = spelling(getvariable('families')[part + 1], end_code)
        LEFT JOIN kinds ON kinds.code = kind_code
    )
    SELECT
        if(is_staff, getvariable('staff_number'), origin)::INTEGER AS origin,
        if(is_staff, getvariable('staff_number'), dest)::INTEGER AS dest,
        whole_seconds(started)::UINTEGER AS started,
        whole_seconds(ended)::UINTEGER AS ended,
        has_clock AND is_staff IS NOT true AS has_clock,
        CASE WHEN bike_id IS NOT NULL THEN (id_hash(bike_id) >> 1)::BIGINT END AS bike,
        is_member,
        is_electric,
        trips::UINTEGER AS trips
    FROM localised
) TO $target (
    FORMAT parquet, COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 2, WRITE_BLOOM_FILTER false,
    USE_TMP_FILE false
)
