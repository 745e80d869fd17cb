-- The trips with an end at a closed station, numbered in an order that rests on their content.
CREATE TABLE {view}_before AS
SELECT *, row_number() OVER (ORDER BY started, ended, origin, dest, hash(whole)) AS number
FROM {trips} AS whole
WHERE origin IN (FROM {view}_closed) OR dest IN (FROM {view}_closed)
