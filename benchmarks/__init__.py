"""Speed and forecast quality; docs/performance.md and docs/validation.md hold the results."""
