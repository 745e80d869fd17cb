-- The reports of some stations in time order. Of those at one time, the first is the one to use.
SELECT
    (station::BIGINT << 32) + CASE
        WHEN east IS NULL AND $zone::VARCHAR IS NOT NULL
            THEN epoch(timezone($zone::VARCHAR, make_timestamp(time * 1000000)))::BIGINT
        ELSE time
    END AS key,
    CASE
        WHEN NOT is_open OR (bikes = 0 AND docks = 0) THEN {out_of_service}
        WHEN is_stale AND $heed_stale THEN {stale}
        ELSE bikes
    END::SMALLINT AS bikes,
    CASE WHEN is_returning THEN coalesce(docks, -1) ELSE -1 END::SMALLINT AS docks
FROM read_parquet($parts, hive_partitioning = false) AS reports
JOIN status_ties USING (id)
WHERE station BETWEEN $first AND $last AND reports.bikes IS NOT NULL AND time BETWEEN $since AND $until
ORDER BY 1, 2 DESC, 3 DESC
