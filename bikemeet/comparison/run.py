"""The differences between two reports, station by station."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bikemeet.city.inputs import warn
from bikemeet.comparison.changes import change_table, measures
from bikemeet.comparison.matching import ids_now
from bikemeet.comparison.sides import Side, describe_side, doubts, in_words, inside
from bikemeet_ingest.options import check_type
from bikemeet_reports import Report, read_report, result_html, write_comparison

SMALLEST_CHANGE = 0.005
"""Less than this, in bikes or riders a day, would be shown as zero."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """What changed between two reports.

    Attributes
    ----------
    changes
        A row for each station of either system, the greatest change in need first. Each measure
        has three columns, ending in ``_before``, ``_after`` and ``_change``.
    summary
        The totals, what each side is of (``sides``), and ``warnings`` if they are not comparable.

    Examples
    --------
    >>> import bikemeet
    >>> analysis = bikemeet.analyze("data")
    >>> bikemeet.compare(analysis, analysis).summary["opened"]
    0
    """

    changes: pd.DataFrame
    summary: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.changes):,} stations>"

    def _repr_html_(self) -> str:
        shown = ["name", "status", "need_per_day_change", "turned_away_per_day_change"]
        sentences = [*in_words(self.summary), *self.summary["warnings"]]
        return result_html("What changed", sentences, self.largest()[shown])

    def largest(self, measure: str = "need_per_day") -> pd.DataFrame:
        """Return the stations at which a measure changed, the greatest change first.

        Parameters
        ----------
        measure
            A figure by the day: ``"need_per_day"``, ``"turned_away_per_day"``, ``"departures"``,
            ``"empty_hours_per_day"`` or ``"full_hours_per_day"``.

        Returns
        -------
        pandas.DataFrame
            Rows of ``changes``, without those whose change rounds to nothing.

        Examples
        --------
        >>> import bikemeet
        >>> now, then = bikemeet.analyze("data"), bikemeet.analyze("data", close="GC0001")
        >>> bikemeet.compare(now, then).largest("departures")["id"].iloc[0]
        'GC0001'
        """
        size = self.changes[f"{measure}_change"].astype(float).abs()
        changed = size[size >= SMALLEST_CHANGE].sort_values(ascending=False, kind="stable")
        return self.changes.loc[changed.index]

    def write(
        self, out: str | Path = "bikemeet-comparison", *, tiles: str = "light", force: bool = False
    ) -> Path:
        """Write changes.csv, comparison.json and a page with a map.

        Parameters
        ----------
        out, tiles, force
            As for ``Analysis.write``.

        Returns
        -------
        pathlib.Path
            The page.

        Raises
        ------
        OutputError
            If the folder cannot be written, or holds an edited file of one of those names.

        Examples
        --------
        >>> import bikemeet, tempfile
        >>> analysis = bikemeet.analyze("data")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     bikemeet.compare(analysis, analysis).write(folder).name
        'comparison.html'
        """
        return write_comparison(self.changes, self.summary, out, tiles=tiles, force=force)


def compare(before: str | Path | Report, after: str | Path | Report) -> Comparison:
    """Compare two reports: of two periods, or with and without a what-if.

    Stations are matched by id, former id or name. Those outside the system are left out.

    Parameters
    ----------
    before, after
        Results of ``analyze``, or folders that they were written to, by any release.

    Returns
    -------
    Comparison

    Raises
    ------
    OutputError
        If a folder holds no report.
    OptionError
        If a side is neither a result nor a path.

    Warns
    -----
    DataWarning
        If the reports are not comparable, as when their filters differ.

    Examples
    --------
    >>> import bikemeet
    >>> now, then = bikemeet.analyze("data"), bikemeet.analyze("data", docks={"GC0001": 60})
    >>> changes = bikemeet.compare(now, then).changes.set_index("id")
    >>> bool(changes.loc["GC0001", "turned_away_per_day_change"] < 0)
    True
    """
    (old, old_name), (new, new_name) = _open(before, "before"), _open(after, "after")
    per_day = bool(old.summary["period"] and new.summary["period"])
    bikes, mode, unit = min(
        _encounter_kinds(old) & _encounter_kinds(new), default=(None, None, None)
    )
    was, now = (measures(side, bikes, per_day=per_day) for side in (old, new))
    was.index = ids_now(old.stations, new.stations)
    outside = was.index[~inside(old).to_numpy()].union(now.index[~inside(new).to_numpy()])
    was, now = (side.drop(index=outside, errors="ignore") for side in (was, now))
    sides = {"before": describe_side(old, old_name), "after": describe_side(new, new_name)}
    warnings = []
    if bikes is None:
        warnings.append(
            "The reports share no bike count and mode, so encounter times are left out."
        )
    if old.summary["rebalancing"]["unit"] != new.summary["rebalancing"]["unit"]:
        was["need_per_day"] = np.nan
        warnings.append("Only one report has need by the day; rerun the other with --table-days.")
    if was.index.intersection(now.index).empty:
        warnings.append("The reports have no station in common. Are they of one city?")
    warnings += doubts(old, new, *sides.values())
    changes = change_table(was, now)
    summary = {
        "before": old_name,
        "after": new_name,
        "departures_unit": "per day" if per_day else "total",
        "bikes": bikes,
        "mode": mode,
        "unit": unit,
        "trips_before": old.summary["trips"],
        "trips_after": new.summary["trips"],
        "opened": int((changes["status"] == "opened").sum()),
        "closed": int((changes["status"] == "closed").sum()),
        "warnings": warnings,
        "sides": sides,
        "outside": len(outside),
        "turned_away_before": (old.summary.get("docks") or {}).get("turned_away_per_day"),
        "turned_away_after": (new.summary.get("docks") or {}).get("turned_away_per_day"),
    }
    warn(warnings)
    return Comparison(changes, summary)


def _open(side: str | Path | Report, argument: str) -> tuple[Side, str]:
    check_type(argument, side, str | os.PathLike | Report, "a result of analyze, or its folder")
    if isinstance(side, Report):
        return side, argument
    return read_report(side), Path(side).resolve().name


def _encounter_kinds(side: Side) -> set[tuple[Any, ...]]:
    kinds = side.encounters[["bikes", "mode", "unit"]].drop_duplicates()
    return set(kinds.itertuples(index=False, name=None))
