"""Tables of results to CSV, GeoJSON, a workbook, plots and a page with a map."""
