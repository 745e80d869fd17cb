import pytest


@pytest.fixture
def no_direct_solve(monkeypatch):
    """Keep the fallback for small joint chains from covering up for the sums over time."""
    monkeypatch.setattr("bikemeet.engine.joint.direct._MOST_MOVES", 0)


@pytest.fixture
def all_chains_are_large(monkeypatch):
    """Send chains that are small enough for a direct solve down the routes of large ones."""
    monkeypatch.setattr("bikemeet.engine.single.chain._ALWAYS_SQUARED", 0)
