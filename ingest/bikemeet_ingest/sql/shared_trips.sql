CREATE VIEW {view} AS
FROM {trips}
WHERE origin NOT IN (FROM {view}_closed) AND dest NOT IN (FROM {view}_closed)
UNION ALL BY NAME
SELECT
    old.* EXCLUDE (number, origin, dest, trips),
    new.origin::INTEGER AS origin,
    new.dest::INTEGER AS dest,
    new.trips::UINTEGER AS trips
FROM {view}_before AS old JOIN {view}_after AS new USING (number)
