-- A row without an id, a time or a count of bikes is kept, to be counted as bad.
COPY (
    WITH cells AS (
        SELECT
            piece,
            coalesce({id}::VARCHAR, {alias}::VARCHAR, {name}::VARCHAR) AS id,
            {alias}::VARCHAR AS alias,
            {name}::VARCHAR AS name,
            try_cast({lat} AS DOUBLE) AS lat,
            try_cast({lon} AS DOUBLE) AS lon,
            status_count({capacity}) AS capacity,
            status_count({bikes}) AS bikes,
            status_count({docks}) AS docks,
            status_flag({installed}) AND status_flag({renting}) AS is_open,
            status_flag({returning}) AS is_returning,
            {time} AS fetched,
            {reported} AS reported,
            named
        FROM ({source})
    )
    SELECT
        piece, id, alias, name, lat, lon, capacity, bikes, is_returning,
        coalesce(docks, CASE WHEN capacity > 0 THEN greatest(capacity - bikes, 0) END)::SMALLINT AS docks,
        is_open,
        coalesce(fetched.seconds, reported.seconds, named.seconds) AS time,
        CASE
            WHEN fetched.seconds IS NOT NULL THEN fetched.east
            WHEN reported.seconds IS NOT NULL THEN reported.east
            ELSE named.east
        END AS east,
        coalesce(fetched.seconds - reported.seconds > 86400, false) AS is_stale
    FROM cells
) TO $part (FORMAT parquet)
