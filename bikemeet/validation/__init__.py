"""Testing the forecasts against what really happened.

``run`` is the command. ``outages`` holds the forecast of empty and full
against station status, on the days that ``outage_days`` chooses. Bike ids serve the rest:
``relocations`` scores the rankings, and ``meetings`` and ``pairs`` the paper's model.
"""

from bikemeet.validation.run import Validation, validate

__all__ = ["Validation", "validate"]
