-- Citi Bike's columns since February 2021: text is quoted, rows come in no order of time,
-- and now and then an electric bike is left on the street.
COPY (
    SELECT
        printf('%016X', luck) AS ride_id,
        if(luck % 5 < 3, 'electric_bike', 'classic_bike') AS rideable_type,
        strftime(epoch_ms(start_ms), '%Y-%m-%d %H:%M:%S.%g') AS started_at,
        strftime(epoch_ms(end_ms), '%Y-%m-%d %H:%M:%S.%g') AS ended_at,
        a.name AS start_station_name,
        a.new_id AS start_station_id,
        b.name AS end_station_name,
        b.new_id AS end_station_id,
        a.lat AS start_lat,
        a.lon AS start_lng,
        b.lat AS end_lat,
        b.lon AS end_lng,
        if(member, 'member', 'casual') AS member_casual
    FROM trips
    JOIN stations AS a ON a.station = origin
    LEFT JOIN stations AS b ON b.station = if(luck % 400 = 0, NULL, dest)
    ORDER BY luck % 1000003, luck
) TO $path (
    FORMAT csv,
    HEADER,
    FORCE_QUOTE (
        ride_id, rideable_type, started_at, ended_at, start_station_name, start_station_id,
        end_station_name, end_station_id, member_casual
    )
)
