-- Citi Bike's columns until January 2021.
COPY (
    SELECT
        (end_ms - start_ms) // 1000 AS "tripduration",
        strftime(epoch_ms(start_ms), '%Y-%m-%d %H:%M:%S.%g0') AS "starttime",
        strftime(epoch_ms(end_ms), '%Y-%m-%d %H:%M:%S.%g0') AS "stoptime",
        a.old_id AS "start station id",
        a.name AS "start station name",
        a.lat AS "start station latitude",
        a.lon AS "start station longitude",
        b.old_id AS "end station id",
        b.name AS "end station name",
        b.lat AS "end station latitude",
        b.lon AS "end station longitude",
        bike AS "bikeid",
        if(member, 'Subscriber', 'Customer') AS "usertype",
        1955 + luck % 47 AS "birth year",
        luck % 3 AS "gender"
    FROM trips
    JOIN stations AS a ON a.station = origin
    JOIN stations AS b ON b.station = dest
    ORDER BY start_ms, luck
) TO $path (FORMAT csv, HEADER)
