"""Which stations need trucks, and the cheapest way to serve them. docs/rebalancing.md has why."""

from bikemeet.rebalancing.forecast import Forecast, forecast_need
from bikemeet.rebalancing.moves import plan_moves

__all__ = ["Forecast", "forecast_need", "plan_moves"]
