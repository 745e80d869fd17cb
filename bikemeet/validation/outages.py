"""Forecast empty and full from some days, and score that by the status of later ones."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from bikemeet.city.extent import in_system
from bikemeet.city.period import Period, to_date
from bikemeet.docks.measured import Measured, measure, samples
from bikemeet.rebalancing import Forecast, forecast_stations
from bikemeet.validation.docks_outlook import backtest_outlook
from bikemeet.validation.outage_claims import riders_lost, share_in_named_hours
from bikemeet.validation.outage_days import Days, Trial
from bikemeet.validation.scoring import lift
from bikemeet_ingest import InputError, TripData

Floats = NDArray[np.float64]

FORECASTS = {
    "guess": "A guess: all stations and hours alike",
    "trips": "Forecast from the trips alone",
    "chain": "The same, with missing dock counts from the status",
    "status": "The earlier days' status",
    "combined": "Forecast from the trips and the earlier status",
}
SIDES = ("empty", "full")
MIN_DEPARTURES = 30
MIN_COVER = 0.8
MIN_STATIONS = 3
_SAMPLES_AN_HOUR = 4
# Most station-hours are hardly ever out, so the groups narrow toward the top.
_GROUP_EDGES = (0, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 1)


class OutageScores(NamedTuple):
    """The tables and the summary's entry, as ``Validation`` describes them."""

    scores: pd.DataFrame
    calibration: pd.DataFrame
    summary: dict[str, Any]


def score_outages(data: TripData, trial: Trial, name: str) -> OutageScores:
    """Score each forecast on the station-hours of the stations that are busy and well recorded."""
    part = data.between(to_date(trial.earlier[0]), to_date(trial.earlier[-1]))
    real, cover = _real_shares(part, trial.later)
    kept = in_system(part) & (part.stations["departures"].to_numpy() >= MIN_DEPARTURES)
    from_trips = _forecast(part, None)
    forecasts = {"guess": np.zeros_like(real), "trips": _chances(from_trips)}
    if len(trial.recorded) and (measured := measure(part, Period.of(part))):
        earlier, earlier_cover = _real_shares(part, trial.recorded)
        cover = np.minimum(cover, earlier_cover)
        # Status that is not trusted lends the forecast its dock counts and nothing else.
        forecasts["chain"] = _chances(_forecast(part, replace(measured, trusted=False)))
        forecasts |= {"status": earlier, "combined": _chances(_forecast(part, measured))}
    kept &= cover >= MIN_COVER
    if kept.sum() < MIN_STATIONS:
        raise InputError(
            f"{name}: too few stations to score: {kept.sum()} have {MIN_DEPARTURES} departures "
            f"before {to_date(trial.later[0])} and status for {MIN_COVER:.0%} of the time.\n"
            "Give more days, or leave out those with gaps by --from and --to."
        )
    cells = {
        (forecast, side): _cells(chances[number, kept], real[number, kept])
        for forecast, chances in forecasts.items()
        for number, side in enumerate(SIDES)
    }
    summary = {
        "first": str(to_date(trial.earlier[0])),
        "split": str(to_date(trial.later[0])),
        "last": str(to_date(trial.later[-1])),
        "stations": int(kept.sum()),
        **{f"{side}_share": float(cells["guess", side]["real"].mean()) for side in SIDES},
        **{
            f"{side}_share_when_named": share_in_named_hours(chances[kept], shares[kept])
            for side, chances, shares in zip(SIDES, forecasts["trips"], real, strict=True)
        },
        "turned_away": riders_lost(data, trial.later, part, from_trips, kept),
        "outlook": backtest_outlook(part, to_date(trial.later[0]), to_date(trial.later[-1])),
    }
    return OutageScores(_scores(cells), _calibration(cells), summary)


def _real_shares(data: TripData, days: Days) -> tuple[Floats, Floats]:
    """Return the shares by side, station and hour, and the part of the time that each is seen."""
    known, out = np.zeros((2, 2, len(data.stations), 24))
    for day in map(to_date, days):
        levels = np.stack(samples(data, day, day, 60 // _SAMPLES_AN_HOUR)[1:])
        levels = levels.reshape(*known.shape, _SAMPLES_AN_HOUR)
        known += (levels >= 0).sum(axis=3)
        out += (levels == 0).sum(axis=3)
    cover = known[0].mean(axis=1) / (_SAMPLES_AN_HOUR * len(days))
    return out / np.where(known, known, np.nan), cover


def _forecast(data: TripData, measured: Measured | None) -> Forecast:
    return forecast_stations(data, in_system(data), measured=measured)


def _chances(forecast: Forecast) -> Floats:
    hourly = forecast.hourly
    return np.stack([hourly[f"{side}_chance"].to_numpy(float).reshape(-1, 24) for side in SIDES])


def _cells(forecast: Floats, real: Floats) -> pd.DataFrame:
    cells = pd.DataFrame({"forecast": forecast.ravel(), "real": real.ravel()})
    cells = cells.dropna(subset="real")
    return cells.fillna({"forecast": cells["forecast"].mean()})


def _scores(cells: dict[tuple[str, str], pd.DataFrame]) -> pd.DataFrame:
    rows: dict[str, dict[str, object]] = {}
    for (forecast, side), table in cells.items():
        row = rows.setdefault(forecast, {"forecast": forecast, "label": FORECASTS[forecast]})
        row[f"{side}_lift"] = lift(table["forecast"], table["real"])
        row[f"{side}_mean"] = np.nan if forecast == "guess" else table["forecast"].mean()
    figures = [f"{side}_{figure}" for figure in ("lift", "mean") for side in SIDES]
    return pd.DataFrame(list(rows.values()), columns=["forecast", "label", *figures])


def _calibration(cells: dict[tuple[str, str], pd.DataFrame]) -> pd.DataFrame:
    rows = []
    for (forecast, side), table in cells.items():
        if forecast != "guess":
            group = np.searchsorted(_GROUP_EDGES, table["forecast"].rank(pct=True))
            rows += [
                (forecast, side, len(alike), alike["forecast"].mean(), alike["real"].mean())
                for _, alike in table.groupby(group)
            ]
    columns = ["forecast", "outage", "station_hours", "forecast_share", "real_share"]
    return pd.DataFrame(rows, columns=columns)
