-- One integer a row that passes the filters, whose bits from the top are: origin, dest, trips.
SELECT (origin::BIGINT * {stations} + dest)::UBIGINT * 4294967296::UBIGINT + trips AS key
FROM {trips}
WHERE origin BETWEEN $first AND $last AND {passes}
