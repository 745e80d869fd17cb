"""Which stations are about to turn riders away, from their real levels now."""

from dataclasses import dataclass
from importlib.metadata import version
from numbers import Real
from pathlib import Path
from typing import Any, Unpack

import pandas as pd

from bikemeet.city.dock_counts import DockCounts, Docks
from bikemeet.city.extent import in_system
from bikemeet.city.inputs import (
    Paths,
    Progress,
    TripOptions,
    open_trips,
    read_options,
    silently,
    warn,
)
from bikemeet.city.period import Period
from bikemeet.city.ranking import ranks
from bikemeet.docks.ahead import look_ahead, riders_ahead
from bikemeet.docks.demand import count_demand
from bikemeet.docks.measured import measure
from bikemeet.docks.model import Model
from bikemeet.docks.present import levels_now, outlook_totals, snapshot_warnings
from bikemeet.docks.sizes import known_sizes, with_what_ifs
from bikemeet.docks.summary import hides_trips
from bikemeet.docks.track_record import OUTLOOK_RECORD
from bikemeet_ingest import InputError, OptionError
from bikemeet_ingest.sample import is_generated
from bikemeet_ingest.status import read_snapshot
from bikemeet_reports import result_html, write_outlook

MOST_HOURS = 72


@dataclass(frozen=True, eq=False, repr=False)
class Outlook:
    """The next hours at each station, if no truck comes.

    Attributes
    ----------
    stations
        The table ``outlook.csv``, worst first. ``bikes`` and ``docks`` are those in use now;
        ``empty_chance`` and ``full_chance`` are for the end of the window; ``turned_away`` counts
        the riders who find no bike or no free dock until then, and ``turned_away_at_best`` those
        who would if the station held ``best_bikes`` now.
    summary
        ``now`` and ``until`` in local time, totals, the stations left out, a ``note`` on how well
        the outlook has done, and ``warnings``.

    Examples
    --------
    >>> now = pd.DataFrame({"station_id": ["GC0001"], "time": "2024-04-15 08:00", "free_bikes": 0})
    >>> outlook("data", now=now)
    <Outlook for 1 station from 2024-04-15 08:00 to 11:00>
    """

    stations: pd.DataFrame
    summary: dict[str, Any]

    def __repr__(self) -> str:
        return f"<{self._title()}>"

    def _repr_html_(self) -> str:
        shown = self.stations.drop(columns=["id", "lat", "lon"])
        sentences = [self.summary["headline"], self.summary["note"], *self.summary["warnings"]]
        return result_html(self._title(), sentences, shown)

    def _title(self) -> str:
        count, (today, start) = len(self.stations), self.summary["now"].split("T")
        end = self.summary["until"].removeprefix(f"{today}T").replace("T", " ")
        return f"Outlook for {count:,} station{'s' * (count != 1)} from {today} {start} to {end}"

    def write(
        self, out: str | Path = "bikemeet-outlook", *, tiles: str = "light", force: bool = False
    ) -> Path:
        """Write the table, the summary and a map.

        Parameters
        ----------
        out
            The folder.
        tiles
            The map's background: light, satellite, a provider's name, a URL, or none.
        force
            Set aside files there that were edited, or are not bikemeet's.

        Returns
        -------
        pathlib.Path
            The page with the map.

        Raises
        ------
        OutputError
            If the folder cannot be written, or a file would be lost.

        Examples
        --------
        >>> from tempfile import TemporaryDirectory
        >>> now = pd.DataFrame([{"station_id": "GC0001", "time": 1713186000, "free_bikes": 0}])
        >>> with TemporaryDirectory() as folder:
        ...     outlook("data", now=now).write(folder).name
        'outlook.html'
        """
        return write_outlook(self.stations, self.summary, out, tiles=tiles, force=force)


def outlook(
    paths: Paths,
    *,
    now: str | Path | pd.DataFrame,
    within: float = 3,
    docks: Docks | None = None,
    progress: Progress = silently,
    **options: Unpack[TripOptions],
) -> Outlook:
    """Rank the stations by the riders that they are about to turn away.

    Parameters
    ----------
    paths
        Trips with times, which tell the riders to expect in each hour. The last weeks are best.
    now
        A snapshot of station status. Of an archive, the latest levels are taken.
    within
        The hours to look ahead, at most 72.
    docks
        The size of stations for which neither the snapshot nor a table gives one, or a mapping
        from stations to sizes to try.
    progress
        Is told of each stage as it starts.
    **options
        How to read the files, and which dates, as for ``analyze``.

    Returns
    -------
    Outlook
        A row for each station that is in the trips, in the snapshot and in service.

    Raises
    ------
    InputError
        If the trips have no times, or the snapshot is unreadable or of another city.
    OptionError
        If an option is out of range, or a filter would hide some riders.

    Examples
    --------
    >>> now = pd.DataFrame({"station_id": ["GC0001", "GC0002"], "free_bikes": [9, 0]})
    >>> stations = outlook("data", now=now.assign(time="2024-04-15 08:00"), within=2).stations
    >>> stations[["rank", "id", "bikes"]]
       rank      id  bikes
    0     1  GC0002      0
    1     2  GC0001      9
    """
    if isinstance(within, bool) or not (isinstance(within, Real) and 0 < within <= MOST_HOURS):
        raise OptionError(f"--within {within}: give a number of hours above 0, up to {MOST_HOURS}.")
    counts = DockCounts.parse(docks)
    with open_trips(paths, options, progress) as data:
        if hides_trips(data.filters):
            raise OptionError("an outlook needs every rider, as a dock does. Filter by dates only.")
        if (period := Period.of(data)) is None:
            raise InputError(
                f"{data.inputs[0]['file']}: the trips have no times, so the riders of the next "
                "hours are unknown. Give trips with start and end times."
            )
        snapshot = read_snapshot(now, data, read_options(**options))
        progress("Looking ahead")
        known = known_sizes(data, in_system(data), measure(data, period), counts.default)
        model = Model.of(data, count_demand(data, period), known)
    sizes = with_what_ifs(model.stations, counts.by_row(data.stations))
    levels = levels_now(snapshot, sizes)
    steps = riders_ahead(model.rates[levels.index], int(snapshot.time.timestamp()), float(within))
    ahead = look_ahead(steps, levels["bikes"].to_numpy(), levels["free_docks"].to_numpy())
    named = data.stations.loc[levels.index].reset_index(drop=True)
    stations = named[["id", "name"]].join(ahead).join(named[["lat", "lon"]])
    stations.insert(0, "rank", ranks(-ahead["turned_away"].to_numpy()))

    summary = {
        "version": version("bikemeet"),
        "generated": any(is_generated(source["file"]) for source in data.inputs),
        "now": f"{snapshot.time:%Y-%m-%dT%H:%M}",
        "until": f"{snapshot.time + pd.Timedelta(hours=float(within)):%Y-%m-%dT%H:%M}",
        "timezone": snapshot.timezone,
        "within": float(within),
        "period": period.describe(),
        **outlook_totals(ahead, snapshot, sizes["in_system"]),
        "note": OUTLOOK_RECORD,
        "warnings": data.warnings + snapshot_warnings(snapshot, levels, model, float(within)),
    }
    warn(summary["warnings"])
    return Outlook(stations.sort_values("rank", ignore_index=True), summary)
