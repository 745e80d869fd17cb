CREATE MACRO is_plausible(moment) AS
    moment >= TIMESTAMP '1990-01-01' AND moment < TIMESTAMP '2100-01-01';

CREATE MACRO whole_seconds(moment) AS epoch_us(moment) // 1000000;

-- What epoch_ms gives, in a quarter of the time.
CREATE MACRO milliseconds(moment) AS (epoch_us(moment) + 500) // 1000;

-- The cast would take AM or PM for a time zone and ignore it.
CREATE MACRO iso_time(cell) AS
    CASE WHEN NOT (contains(cell, 'M') OR contains(cell, 'm')) THEN try_cast(cell AS TIMESTAMP) END;

-- The ranges of these forms do not overlap for any year that has bike sharing.
CREATE MACRO number_time(number) AS
    CASE
        WHEN number BETWEEN 6e8 AND 4e9 THEN make_timestamp((number * 1e6)::BIGINT)
        WHEN number BETWEEN 6e11 AND 4e12 THEN make_timestamp(number::BIGINT * 1000)
        WHEN number BETWEEN 6e14 AND 4e15 THEN make_timestamp(number::BIGINT)
        WHEN number BETWEEN 6e17 AND 4e18 THEN make_timestamp((number / 1000)::BIGINT)
        -- A spreadsheet counts days from the end of 1899.
        WHEN number BETWEEN 3e4 AND 8e4
            THEN TIMESTAMP '1899-12-30' + to_seconds(round(number * 86400)::BIGINT)
        WHEN number BETWEEN 1e7 AND 3e7 THEN try_strptime(number::BIGINT::VARCHAR, '%Y%m%d')
        WHEN number BETWEEN 1e11 AND 3e11 THEN try_strptime(number::BIGINT::VARCHAR, '%Y%m%d%H%M')
        WHEN number BETWEEN 1e13 AND 3e13 THEN try_strptime(number::BIGINT::VARCHAR, '%Y%m%d%H%M%S')
    END;

-- Drop the weekday and the "th", and part the rest with slashes.
CREATE MACRO slashed(day) AS trim(
    regexp_replace(
        regexp_replace(
            regexp_replace(day, '^(mon|tue|wed|thu|fri|sat|sun)[a-z]*', ''), '(\d)(st|nd|rd|th)\b', '\1'
        ),
        '[-/., ]+', '/', 'g'
    ),
    '/'
);

-- %Y reads 19 as the year 19, which some operators even write as 0019.
CREATE MACRO any_date(day, day_first) AS list_transform(
    [coalesce(
        CASE WHEN day_first THEN try_strptime(day, '%d/%m/%Y')
            WHEN NOT day_first THEN try_strptime(day, '%m/%d/%Y') END,
        CASE WHEN regexp_matches(day, '^\d{4}|[a-z]') THEN try_strptime(day, [
            '%d/%b/%Y', '%d/%B/%Y', '%b/%d/%Y', '%B/%d/%Y', '%d%b%Y', '%Y/%m/%d', '%Y/%b/%d', '%Y%m%d'
        ]) END
    )],
    lambda found: CASE WHEN year(found) < 100 THEN found + INTERVAL 2000 YEAR ELSE found END
)[1];

CREATE MACRO clock_seconds(piece) AS
    CASE
        WHEN piece.hour = '' THEN 0
        WHEN piece.hour::INTEGER <= 24 THEN
            3600 * CASE piece.half
                WHEN 'a' THEN piece.hour::INTEGER % 12
                WHEN 'p' THEN piece.hour::INTEGER % 12 + 12
                ELSE piece.hour::INTEGER
            END
            + 60 * piece.minute::INTEGER + coalesce(try_cast(piece.second AS INTEGER), 0)
    END;

-- East Asian spreadsheets put AM or PM before the clock, and a sign after each part of the date.
CREATE MACRO western(cell) AS
    CASE WHEN strlen(cell) = length(cell) THEN cell ELSE trim(regexp_replace(regexp_replace(
        regexp_replace(cell, '(?:오전|上午|午前) ?(.+)', '\1 am'), '(?:오후|下午|午後) ?(.+)', '\1 pm'
    ), '[年月日년월일]', ' ', 'g')) END;

CREATE MACRO time_pieces(cell) AS regexp_extract(
    lower(regexp_replace(western(cell), '[\pZ\s]+', ' ', 'g')),
    '^(.{6,}?)(?:(?:[ ,t:]+|,? at )(\d{1,2})[:.h]?([0-5]\d)(?:[:.]?([0-5]\d))?(?:[.,]\d+)?'
        || ' ?(?:([ap])\.? ?m\.?)? ?(?:z|[a-z]{2,4})? ?(?:[+-]\d\d?(?::?\d\d)?)?)?$',
    ['day', 'hour', 'minute', 'second', 'half']
);

-- The list of one element gives the pieces a name, so that the expression is matched once.
CREATE MACRO any_time(cell, day_first) AS coalesce(
    number_time(coordinate(cell)),
    list_transform(
        [time_pieces(cell)],
        lambda piece: any_date(slashed(piece.day), day_first) + to_seconds(clock_seconds(piece))
    )[1]
);

-- What a spreadsheet leaves of a time: 03:53.4, ######## or a clock without a date. And what a
-- database writes for none: a dash, or the day from which it counts.
CREATE MACRO is_lost_time(cell) AS regexp_full_match(
    cell,
    '(?i)\d+:\d\d(:\d\d)?([.,]\d+)?( ?[ap]m)?|#+|\d[.,]\d+e\+\d+'
        || '|-+|(0000-00-00|(0001|1900|1970)-01-01|1899-12-3[01])\b.*'
);

-- The time with its date replaced, if that is among those to be mended.
CREATE MACRO mended(cell) AS coalesce(
    getvariable('right_dates')[
        list_position(getvariable('wrong_dates'), regexp_extract(cell, getvariable('date_prefix')))
    ] || regexp_replace(cell, getvariable('date_prefix'), ''),
    cell
);

-- Exports pad a date with midnight.
CREATE MACRO date_with_clock(day, clock) AS
    CASE WHEN contains(day, ':') THEN regexp_replace(day, '[ T]+\d+:.*', '') ELSE day END
    || ' ' || clock;

-- Minutes east of Greenwich, or null where the time does not say.
CREATE MACRO utc_offset(cell) AS
    CASE
        WHEN ends_with(cell, '+00:00') OR ends_with(cell, 'Z') OR ends_with(cell, 'UTC')
            OR ends_with(cell, 'GMT') THEN 0
        WHEN NOT contains(cell, ':') THEN
            CASE WHEN regexp_full_match(cell, '\d{9,10}([.,]\d+)?|(\d{13}|\d{16}|\d{19})(\.0+)?') THEN 0 END
        ELSE list_transform(
            [regexp_extract(cell, ':[\d.]+ ?[A-Z]*([+-])(\d\d):?(\d\d)?$', ['sign', 'hours', 'minutes'])],
            lambda zone: try_cast(zone.sign || '1' AS INTEGER)
                * (60 * try_cast(zone.hours AS INTEGER) + coalesce(try_cast(zone.minutes AS INTEGER), 0))
        )[1]
    END;

-- 840, 0:14:00 or 14min. 0sec.
CREATE MACRO duration_seconds(cell, unit_seconds, decimal_comma) AS coalesce(
    quantity(cell, decimal_comma) * unit_seconds,
    epoch(try_cast(cell AS INTERVAL)),
    epoch(try_cast(replace(cell, '.', ' ') AS INTERVAL))
);

-- A time that states its offset is moved to the user's zone; any other is local already.
CREATE MACRO local_time(moment, minutes_east, zone) AS
    CASE
        WHEN zone IS NULL OR minutes_east IS NULL THEN moment
        ELSE timezone(zone, make_timestamptz(epoch_us(moment) - 60000000 * minutes_east::BIGINT))
    END;
