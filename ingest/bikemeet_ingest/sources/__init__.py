"""Read each file on its own: trips into a Parquet part, stations into a list."""
