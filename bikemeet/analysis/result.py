"""What ``analyze`` returns: its tables, and the ways to write, show and hand them over."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from bikemeet.analysis import handover
from bikemeet.city.inputs import Progress, silently
from bikemeet.engine import Mode, Walkers
from bikemeet_ingest.progress import Stage
from bikemeet_reports import Report, findings_html, station_map, write_report

if TYPE_CHECKING:
    import folium
    import geopandas as gpd
    import networkx as nx


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Report):
    """The results of ``analyze``. A notebook shows its main findings.

    Attributes
    ----------
    stations, od, encounters, rebalancing, moves, hourly, docks, daily, outages, districts, bad_rows
        DataFrames with the columns of the CSV files, which docs/outputs.md explains. ``docks`` and
        ``daily`` are None without times, ``outages`` without status, and ``districts`` without
        boundaries.
    distance_decay
        The chance of a trip against its distance, observed and fitted.
    eigenvalues
        The leading eigenvalues of each network's transition matrix.
    summary
        The dictionary of summary.json: what was read and dropped, totals, options and warnings.

    Examples
    --------
    >>> import bikemeet
    >>> bikemeet.analyze("data")
    <Analysis of 2,396 trips at 20 stations>
    """

    _per_hour: "pd.Series[float] | None" = field(default=None, kw_only=True)

    def __repr__(self) -> str:
        stations = self.summary.get("stations_in_system", len(self.stations))
        return f"<Analysis of {self.summary['trips']:,} trips at {stations:,} stations>"

    def _repr_html_(self) -> str:
        return findings_html(self)

    def write(
        self,
        out: str | Path = "bikemeet-report",
        *,
        tiles: str = "light",
        force: bool = False,
        progress: Progress = silently,
    ) -> Path:
        """Write the page, the workbook, the GeoJSON and the CSV files: all of them, or none.

        Parameters
        ----------
        out
            The folder. An earlier report in it is replaced.
        tiles
            The map's background: ``"light"``, ``"satellite"``, a provider, a URL or ``"none"``.
        force
            Whether to set aside a file that was edited or is not bikemeet's, rather than refuse.
        progress
            A function that is given the name of the stage, each time that it has advanced.

        Returns
        -------
        pathlib.Path
            The page.

        Raises
        ------
        OutputError
            If the folder cannot be written, or holds such a file.

        Examples
        --------
        >>> import bikemeet, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     bikemeet.analyze("data").write(folder, tiles="none").name
        'report.html'
        """

        def advance(share: float) -> None:
            progress(Stage("Writing the report", share, 1))

        advance(0)
        return write_report(self, out, tiles=tiles, force=force, advance=advance)

    def map(self, layer: str = "need", *, tiles: str = "light") -> "folium.Map":
        """Draw one layer of the report, on a map that takes layers of your own.

        Parameters
        ----------
        layer
            ``"empty-full"``, ``"measured"``, ``"targets"``, ``"docks"``, ``"need"``, ``"moves"``,
            ``"districts"``, ``"net-flow"``, ``"flows"``, ``"meet-2"`` and the like, ``"od-rank"``
            or ``"networks"``.
        tiles
            The background, as for ``write``.

        Returns
        -------
        folium.Map

        Raises
        ------
        OutputError
            If there is no such layer, or no station has a place.

        Examples
        --------
        >>> import bikemeet, folium
        >>> city = bikemeet.analyze("data").map()
        >>> _ = folium.Marker([40.73, -74.0], tooltip="Depot").add_to(city)
        """
        return station_map(self, layer, tiles=tiles)

    def geodataframe(self) -> "gpd.GeoDataFrame":
        """Return the stations and their results, with the columns of stations.geojson.

        Returns
        -------
        geopandas.GeoDataFrame
            Points in degrees (EPSG:4326); a station of unknown place has none.

        Examples
        --------
        >>> import bikemeet
        >>> stations = bikemeet.analyze("data").geodataframe()
        >>> len(stations), stations.crs.to_epsg(), "need_per_day" in stations
        (20, 4326, True)
        """
        return handover.geodataframe(self)

    def od_matrix(self, network: int | None = None) -> pd.DataFrame:
        """Return the trips from each station (rows) to each (columns), labelled by id.

        Parameters
        ----------
        network
            Keep only the stations of this network. By default all are kept.

        Returns
        -------
        pandas.DataFrame

        Raises
        ------
        OptionError
            If there is no such network.

        Examples
        --------
        >>> import bikemeet
        >>> int(bikemeet.analyze("data").od_matrix().sum(axis=None))
        2396
        """
        return handover.od_matrix(self, network)

    def transition_matrix(self, network: int = 1) -> pd.DataFrame:
        """Return the chance that a bike leaving each station (rows) docks at each (columns).

        This is the matrix W of Riascos and Sanders: each row of trips over its sum.

        Parameters
        ----------
        network
            The group of stations, all reachable from one another. The busiest is 1.

        Returns
        -------
        pandas.DataFrame
            Labelled by station id.

        Raises
        ------
        OptionError
            If there is no such network.

        Examples
        --------
        >>> import bikemeet
        >>> round(float(bikemeet.analyze("data").transition_matrix().loc["GC0001"].sum()), 12)
        1.0
        """
        return handover.transition_matrix(self, network)

    def graph(self, network: int | None = None) -> "nx.DiGraph[str]":
        """Return the stations as nodes, by id, and the trips between them as edges.

        Parameters
        ----------
        network
            Keep only the stations of this network. By default all are kept.

        Returns
        -------
        networkx.DiGraph
            A node has its station's results. An edge has its trips as ``count`` and as ``weight``,
            and within a network its ``probability``.

        Raises
        ------
        OptionError
            If there is no such network.

        Examples
        --------
        >>> import bikemeet
        >>> bikemeet.analyze("data").graph().size(weight="weight")
        2396.0
        """
        return handover.graph(self, network)

    def walkers(self, bikes: int = 2, *, mode: Mode | None = None, network: int = 1) -> Walkers:
        """Return the engine on this city, to ask it what the tables do not answer.

        Parameters
        ----------
        bikes
            How many bikes, from 1 to 20.
        mode
            How they move; by default, as in this analysis. Continuous times are in hours.
        network
            The group of stations that they ride in. The busiest is 1.

        Returns
        -------
        Walkers
            Its nodes are station ids.

        Raises
        ------
        OptionError
            If there is no such network or mode, or the number of bikes is out of range.

        Examples
        --------
        >>> import bikemeet
        >>> pair = bikemeet.analyze("data").walkers(bikes=2)
        >>> round(pair.first_meeting(["GC0001", "GC0020"]).mean_time)
        15
        """
        mode = mode or self.summary["options"]["mode"]
        return handover.walkers(self, bikes, mode, network, self._per_hour)
