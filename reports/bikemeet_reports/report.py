"""The tables that a report is made from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """Finished results. A table that the input cannot give has its columns and no rows.

    docs/outputs.md explains each column and the keys of ``summary``.
    """

    stations: pd.DataFrame
    od: pd.DataFrame
    encounters: pd.DataFrame
    rebalancing: pd.DataFrame
    moves: pd.DataFrame
    hourly: pd.DataFrame
    distance_decay: pd.DataFrame
    eigenvalues: pd.DataFrame
    bad_rows: pd.DataFrame
    districts: pd.DataFrame | None
    summary: dict[str, Any]
