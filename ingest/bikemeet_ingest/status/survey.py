"""A first look at all rows of an archive: its ids, and what the rows say of each."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import pandas as pd

from bikemeet_ingest.database import literal_path, sql
from bikemeet_ingest.sources.source import ListedStation
from bikemeet_ingest.status.parts import Parts
from bikemeet_ingest.status.tying import Reporter


@dataclass(frozen=True, eq=False)
class Survey:
    """The parts, their files, and a row of ``sql/status_stations.sql`` for each of their ids."""

    parts: Parts
    files: Collection[str]
    ids: pd.DataFrame

    @classmethod
    def of(cls, parts: Parts, files: Collection[str]) -> Self:
        if not parts.paths:
            return cls(parts, files, pd.DataFrame())
        paths = list(map(literal_path, parts.paths))
        found = parts.database.run(sql("status_stations"), parts=paths).df()
        return cls(parts, files, found[found["id"].notna()])

    @property
    def name(self) -> str:
        more = len(self.files) - 1
        return min(self.files) + (f" and {more:,} more" if more else "")

    def total(self, column: str) -> int:
        return int(self.ids[column].sum()) if len(self.ids) else 0

    @cached_property
    def reporters(self) -> list[Reporter]:
        reporters = []
        for row in self.ids.to_dict("records"):
            lat, lon = (None, None) if pd.isna(row["lat"]) else (row["lat"], row["lon"])
            ids = row["id"], row["alias"]
            listing = ListedStation(ids, row["name"], lat, lon, row["capacity"] or None)
            reporters.append(Reporter(row["id"], listing, row["opened"], row["closed"]))
        return reporters
