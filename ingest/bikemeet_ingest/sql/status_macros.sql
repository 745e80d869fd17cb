-- A time is its seconds since 1970 and the minutes east of Greenwich that it states. With an offset
-- the seconds are UTC's; without, they are those of whatever clock wrote them.
CREATE OR REPLACE MACRO status_stated(seconds, east) AS {
    'seconds': CASE WHEN seconds BETWEEN 1e9 AND 4e9 THEN floor(seconds)::BIGINT END,
    'east': east::SMALLINT
};

CREATE OR REPLACE MACRO status_moment(cell, day_first) AS
    CASE
        WHEN cell IS NULL THEN NULL
        WHEN try_cast(cell AS UINTEGER) BETWEEN 1000000000 AND 4000000000
            THEN {'seconds': try_cast(cell AS UINTEGER)::BIGINT, 'east': 0::SMALLINT}
        WHEN try_cast(cell AS DOUBLE) BETWEEN 1e12 AND 4e12
            THEN status_stated(try_cast(cell AS DOUBLE) / 1000, 0)
        ELSE list_transform(
            [utc_offset(cell::VARCHAR)],
            lambda east: status_stated(
                epoch(coalesce(
                    CASE WHEN regexp_matches(cell::VARCHAR, '^\d{4}') THEN iso_time(cell::VARCHAR) END,
                    any_time(cell::VARCHAR, day_first)
                ))
                    - 60 * coalesce(east, 0),
                east
            )
        )[1]
    END;

-- Some feeds write -1, or the largest number of their type, for a count that they do not have.
CREATE OR REPLACE MACRO status_count(cell) AS
    CASE WHEN try_cast(cell AS USMALLINT) < 10000 THEN try_cast(cell AS USMALLINT)::SMALLINT END;

-- A flag that is missing, or that says something else, does not take a station out of service.
CREATE OR REPLACE MACRO status_flag(cell) AS
    CASE
        WHEN cell IS NULL THEN true
        ELSE coalesce(
            try_cast(cell AS BOOLEAN),
            NOT regexp_matches(cell::VARCHAR, '(?i)^\s*(0|false|non?\b|closed|not.?in|out.?of|inactive|planned|maintenance|cls)')
        )
    END;
