"""One walker: its equilibrium, and the routes to its probabilities at any time."""
