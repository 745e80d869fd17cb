-- Rows with each end at the station, or in the zone, that its coordinates were given to.
WITH found AS (
    SELECT spot.lat AS at_lat, spot.lon AS at_lon, site.* FROM spots AS spot JOIN sites AS site USING (site)
)
SELECT loose.* EXCLUDE (start_code, end_code, kind_code) REPLACE (
    origin.id::VARCHAR AS start_station_id, origin.name::VARCHAR AS start_station_name,
    origin.lat AS start_lat, origin.lon AS start_lon,
    dest.id::VARCHAR AS end_station_id, dest.name::VARCHAR AS end_station_name,
    dest.lat AS end_lat, dest.lon AS end_lon
)
FROM ({rows}) AS loose
LEFT JOIN found AS origin ON origin.at_lat = loose.start_lat AND origin.at_lon = loose.start_lon
LEFT JOIN found AS dest ON dest.at_lat = loose.end_lat AND dest.at_lon = loose.end_lon
