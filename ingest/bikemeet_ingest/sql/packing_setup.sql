-- Pieces are read side by side, so the same words may be learned twice.
CREATE TABLE learned (code UBIGINT, first VARCHAR, second VARCHAR);

CREATE VIEW glossary AS SELECT DISTINCT code, first, second FROM learned;

-- The columns of packed rows. A piece may leave out those that would hold only their default.
SET VARIABLE packed_columns = map_from_entries(list_transform(
    [
        ('ride', 'UBIGINT'), ('ride_id', 'VARCHAR'), ('bike_id', 'VARCHAR'), ('trips', 'BIGINT'),
        ('start_time', 'TIMESTAMP'), ('start_utc_offset', 'SMALLINT'), ('start_code', 'UBIGINT'),
        ('end_time', 'TIMESTAMP'), ('end_utc_offset', 'SMALLINT'), ('end_code', 'UBIGINT'),
        ('start_lat', 'DOUBLE'), ('start_lon', 'DOUBLE'), ('end_lat', 'DOUBLE'), ('end_lon', 'DOUBLE'),
        ('kind_code', 'UBIGINT')
    ],
    lambda c: (c[1], {name: c[1], type: c[2], default_value: if(c[1] = 'trips', '1', NULL)})
));
