"""Which stations need trucks, and the cheapest way to serve them. docs/rebalancing.md has why.

``run`` makes a ``forecast``: ``activity`` takes the trips through the ``replay``, which gives the
``need``, and counts them for the chain of the docks. ``moves`` solves a ``transport`` problem.
"""

from bikemeet.rebalancing.forecast import Forecast
from bikemeet.rebalancing.moves import plan_moves
from bikemeet.rebalancing.run import forecast_stations, need_alone

__all__ = ["Forecast", "forecast_stations", "need_alone", "plan_moves"]
