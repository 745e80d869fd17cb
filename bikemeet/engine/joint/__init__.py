"""Several walkers at once: products of their probabilities, added up over time."""
