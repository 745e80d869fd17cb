"""How a file writes its times and durations."""
