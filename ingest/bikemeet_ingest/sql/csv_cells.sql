-- Nothing about the file is left for DuckDB to guess.
SELECT {cells}
FROM read_csv(
    $path, columns = $columns, delim = $delimiter, max_line_size = {max_line},
    header = {header}, quote = '"', escape = '"', comment = '', auto_detect = false, strict_mode = true,
    nullstr = ['', 'NULL', '\N'], compression = 'none', hive_partitioning = false, buffer_size = 8000000
)
