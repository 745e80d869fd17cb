"""The answers: passage times, meeting times and occupation, from sums over time."""
