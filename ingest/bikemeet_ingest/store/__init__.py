"""A folder of Parquet parts with a manifest: files parsed once, to be analysed many times."""
