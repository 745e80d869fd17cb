"""Open files, and read the tables in them."""

import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path, PurePath

import pandas as pd

from bikemeet_ingest.columns.candidates import same_header
from bikemeet_ingest.database import Database, open_database
from bikemeet_ingest.errors import InputError
from bikemeet_ingest.files.archives import OnDamage, unpack
from bikemeet_ingest.files.conversion import as_text_tables
from bikemeet_ingest.files.delimited import sniff_table
from bikemeet_ingest.files.discovery import File, Span, find_files
from bikemeet_ingest.files.encodings import Text
from bikemeet_ingest.files.frames import as_inputs, frame_as_file
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.progress import Progress as Progress
from bikemeet_ingest.progress import Stage, Step
from bikemeet_ingest.sources.recognition import read_table
from bikemeet_ingest.sources.source import Source
from bikemeet_ingest.times.dating import Hints
from bikemeet_ingest.times.day_order import BY_NEIGHBOURS, BY_OPERATOR, NeedsNeighboursError


@dataclass(frozen=True)
class SourceReader:
    """Reads files with one set of options.

    If it ``waits``, a table whose dates are in doubt is put off: ``read_in_full`` reads it.
    """

    database: Database
    options: ReadOptions
    progress: Progress
    waits: bool = False

    def plain_files(
        self,
        inputs: Sequence[Path | pd.DataFrame],
        role: str = "trips",
        *,
        on_damage: OnDamage | None = None,
    ) -> Iterator[File]:
        """Yield the files at these paths, out of their archives; each lasts until the next.

        A frame becomes a file that is named for its ``role``.
        """
        files = find_files([path for path in inputs if isinstance(path, Path)])
        sizes = [file.path.stat().st_size for file in files]
        done, total = 0, sum(sizes)
        for file, size in zip(files, sizes, strict=True):
            spanned = replace(file, span=Span(done, size, total))
            yield from unpack(spanned, self.database.scratch_file, on_damage)
            done += size
        frames = [frame for frame in inputs if isinstance(frame, pd.DataFrame)]
        for number, frame in enumerate(frames, 1):
            name = f"{role} DataFrame" if len(frames) == 1 else f"DataFrame {number} of the {role}"
            file = frame_as_file(frame, name, self.database)
            yield file
            file.path.unlink()

    def read(self, file: File) -> list[Source]:
        """Return a source for each table in a file."""
        done, size, total = file.span
        running = Step(size, self.database.share_done)
        name = PurePath(file.name).name
        self.progress(Stage(f"Reading {name}", done, total, "bytes", running=running))
        return [self._read_table(table) for table in as_text_tables(file, self.database)]

    def preferred_files(self) -> Iterator[File]:
        """Yield the files of the station table that the options name."""
        chosen = self.options.stations
        return self.plain_files([] if chosen is None else as_inputs(chosen, "stations"), "stations")

    def read_preferred(self, file: File) -> list[Source]:
        """Return the station tables in one of ``preferred_files``."""
        sources = self.read(replace(file, named=False))
        tables = [replace(source, preferred=True) for source in sources if source.stations]
        if file.named and not tables:
            raise InputError(
                f"{file.name}: no stations found in it. Give --stations a GBFS "
                "station_information feed, or a table with columns such as id, name, lat, lon."
                + "".join(f"\n{text}" for source in sources[:1] for text in source.warnings[:1])
            )
        return tables

    def check_columns_were_found(self, sources: Iterable[Source]) -> None:
        """Refuse a ``--column`` that took effect in no file: it is probably mistyped."""
        used = [text for source in sources for text in source.columns.values()]
        for role, typed in self.options.columns.items():
            if typed and not any(same_header(header, typed) for header in used):
                raise InputError(
                    f"--column {role}={typed}: no file has such a column that can play this role. "
                    "Check its spelling and its values."
                )

    def _read_table(self, file: File) -> Source:
        hints = Hints(self.options.day_first, may_wait=self.waits)
        try:
            return read_table(self.database, file, self.options, hints)
        except NeedsNeighboursError:
            kept = replace(file, path=self.database.scratch_file())
            shutil.copyfile(file.path, kept.path)
            return Source(file.name, "trips", read_later=partial(self._read_beside, kept))

    def _read_beside(self, file: File, neighbours: Sequence[Source]) -> Source:
        """Follow the files of the same layout whose own dates told their order, if they agree."""
        headers = set(sniff_table(Text(file, self.options.encoding)).headers)
        told = [
            source
            for source in neighbours
            if source.detected.get("day_order_from") not in (None, BY_NEIGHBOURS, BY_OPERATOR)
            if set(source.columns.values()) <= headers
        ]
        beside = [s for s in told if PurePath(s.file).parent == PurePath(file.name).parent]
        orders = {source.detected["day_first"] for source in beside or told}
        hints = Hints(self.options.day_first, orders.pop() if len(orders) == 1 else None)
        source = read_table(self.database, file, self.options, hints)
        file.path.unlink()
        return source


def read_in_full(source: Source, neighbours: Sequence[Source]) -> Source:
    """Return the source, read at last if it was put off until its neighbours were known."""
    return source.read_later(neighbours) if source.read_later else source


@contextmanager
def open_reader(options: ReadOptions, progress: Progress | None) -> Iterator[SourceReader]:
    with open_database() as database:
        yield SourceReader(database, options, progress or (lambda message: None))


def no_trips_among(inputs: Sequence[Path | pd.DataFrame], sources: Sequence[Source]) -> InputError:
    """Explain that files were found, but none with trips."""
    names = [str(item) if isinstance(item, Path) else "DataFrame" for item in inputs]
    where = ", ".join(names) or "no path given"
    if sources and all(source.kind in ("stations", "status") for source in sources):
        held = "station status" if any(s.kind == "status" for s in sources) else "stations"
        return InputError(f"{where}: holds {held} but no trips. Give the trip files as well.")
    if skipped := [
        text for source in sources if source.kind == "skipped" for text in source.warnings
    ]:
        return InputError(f"{where}: no trips found.\n{skipped[0]}")
    return InputError(
        f"{where}: no trips found, as no table has columns for start and end stations.\n"
        "If one does, name them with --column start_station=HEADER --column end_station=HEADER."
    )
