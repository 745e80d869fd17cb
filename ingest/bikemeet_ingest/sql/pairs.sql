-- One integer a row that passes the filters, whose bits from the top are: origin, dest, trips.
SELECT origin::UBIGINT * {origin_unit}::UBIGINT + dest::UBIGINT * {dest_unit}::UBIGINT + trips AS key
FROM {trips}
WHERE origin BETWEEN $first AND $last AND dest >= 0 AND trips > 0 AND {in_period} AND selected
