SELECT start_time::DATE, count(*), sum(trips) FROM read_parquet($part) GROUP BY ALL
