"""Testing the forecasts against what bike ids show really happened."""

from bikemeet.validation.run import Validation, validate

__all__ = ["Validation", "validate"]
