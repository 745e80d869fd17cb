"""Trip files to clean trips, stations and an origin-destination matrix."""
