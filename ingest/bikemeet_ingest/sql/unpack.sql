SELECT
    packed.*,
    origin.first AS start_station_id, origin.second AS start_station_name,
    dest.first AS end_station_id, dest.second AS end_station_name,
    kind.first AS rider, kind.second AS bike_type
FROM ({rows}) AS packed
LEFT JOIN glossary AS origin ON origin.code = start_code
LEFT JOIN glossary AS dest ON dest.code = end_code
LEFT JOIN glossary AS kind ON kind.code = kind_code
