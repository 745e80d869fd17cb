-- A recorder's long table: GBFS's fields, a row for each station and poll.
COPY (SELECT *, 1 AS is_installed, 1 AS is_renting, 1 AS is_returning FROM status)
TO $path (FORMAT csv, HEADER, COMPRESSION gzip)
