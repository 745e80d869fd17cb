-- The timed trips of the period, their ends numbered as rows of the station table, or -1.
SELECT
    origins.row AS origin,
    dests.row AS dest,
    started,
    ended,
    bike,
    is_member,
    is_electric,
    selected AND NOT (origins.too_small OR dests.too_small) AS counted
FROM {trips} AS trips
JOIN {numbering} AS origins ON origins.station = trips.origin
JOIN {numbering} AS dests ON dests.station = trips.dest
WHERE has_clock AND {in_period}
