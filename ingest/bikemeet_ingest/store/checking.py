"""Find the damage in a store, before it can become a wrong number."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bikemeet_ingest.errors import InputError, OptionError, os_errors_explained
from bikemeet_ingest.files.discovery import STORE_MANIFEST, is_store
from bikemeet_ingest.options import ReadOptions
from bikemeet_ingest.progress import Progress, Stage
from bikemeet_ingest.store.folder import unlisted_parts
from bikemeet_ingest.store.manifest import Entry, Manifest, beyond_mending, read_manifest
from bikemeet_ingest.store.parts import fault_of, place_of, sha256_of

_ROWS_WORTH_ANNOUNCING = 1_000_000
_MOST_NAMED = 10


@dataclass(frozen=True)
class Damage:
    """A part of a store that is no longer what was written.

    Attributes
    ----------
    part
        The name of its Parquet file.
    file
        The file that it was made from, and that mends it when added again.
    cause
        What is wrong.

    Examples
    --------
    >>> print(Damage("trips-0b7f.parquet", "june.csv", "the file is gone"))
    trips-0b7f.parquet, from june.csv, is lost: the file is gone
    """

    part: str
    file: str
    cause: str

    def __str__(self) -> str:
        return f"{self.part}, from {self.file}, is lost: {self.cause}"


@dataclass(frozen=True)
class StoreCheck:
    """What ``check_store`` found.

    Attributes
    ----------
    parts
        The number of Parquet files that belong to the store.
    rows
        The rows that were read into them, bad ones included.
    damaged
        The parts that are not what was written; none in a sound store.
    warnings
        What could not be checked, and what would mislead other tools.

    Examples
    --------
    >>> sound = StoreCheck(parts=3, rows=90_000, damaged=(), warnings=())
    >>> [damage.file for damage in sound.damaged]
    []
    """

    parts: int
    rows: int
    damaged: tuple[Damage, ...]
    warnings: tuple[str, ...]


def check_store(store: str | Path, *, progress: Progress | None = None) -> StoreCheck:
    """Read a whole store, changing nothing, and compare each part with its digest and counts.

    Parameters
    ----------
    store
        A folder that ``add_to_store`` filled.
    progress
        Called with a line of text before each part.

    Returns
    -------
    StoreCheck
        Damaged parts are listed in it, not raised.

    Raises
    ------
    InputError
        If the folder is no store, or its manifest is damaged or of a later format.

    Examples
    --------
    >>> import tempfile
    >>> from bikemeet_ingest import add_to_store
    >>> with tempfile.TemporaryDirectory() as store:
    ...     _ = add_to_store(["data"], store)
    ...     min(Path(store).glob("*.parquet")).unlink()
    ...     [damage.cause for damage in check_store(store).damaged]
    ['the file is gone']
    """
    folder = Path(store)
    if not is_store(folder):
        raise InputError(f"{folder}: has no {STORE_MANIFEST}. Name a folder that `ingest` filled.")
    with os_errors_explained(store=folder):
        manifest, damaged = _inspect(folder, progress or (lambda stage: None), thorough=True)
        warnings = tuple(_remarks(folder, manifest))
    return StoreCheck(len(manifest.parts), manifest.rows, tuple(damaged), warnings)


def open_store(store: Path, progress: Progress, *, trusted: bool = False) -> Manifest:
    """Return the manifest of a store whose parts are sound, with the paths to read them by."""
    manifest, damaged = (
        (read_manifest(store), []) if trusted else _inspect(store, progress, thorough=False)
    )
    if damaged:
        raise InputError(describe_damage(store, damaged))
    doubts, entries = _likely_copies(manifest), []
    for entry in manifest.entries:
        source = entry.source
        if source.part:
            doubt = (doubts[source.part],) if source.part in doubts else ()
            source = replace(source, part=place_of(source.part), warnings=source.warnings + doubt)
        entries.append(replace(entry, source=source))
    return replace(manifest, entries=tuple(entries))


def find_damage(manifest: Manifest, progress: Progress, *, thorough: bool = False) -> list[Damage]:
    damaged, done, total = [], 0, manifest.rows
    for entry in manifest.entries:
        if part := entry.source.part:
            if thorough or total >= _ROWS_WORTH_ANNOUNCING:
                progress(Stage("Checking the store", done, total, "rows"))
            if cause := fault_of(entry, thorough=thorough):
                damaged.append(Damage(part.name, entry.source.file, cause))
            done += entry.source.rows
    return damaged


def describe_damage(store: Path, damaged: Sequence[Damage]) -> str:
    lines = [f"{damage}." for damage in damaged[:_MOST_NAMED]]
    if more := len(damaged[_MOST_NAMED:]):
        lines.append(f"So are {more:,} more; `bikemeet ingest --check --json` lists them all.")
    those = "that file, or its archive" if len(damaged) == 1 else "those files, or their archives"
    return (
        f"{store}: the store is damaged: " + "\n".join(lines) + f"\nTo mend it, give {those}, "
        f"to `bikemeet ingest --store {store}`. Failing that, make a new store."
    )


def _inspect(store: Path, progress: Progress, *, thorough: bool) -> tuple[Manifest, list[Damage]]:
    while True:
        manifest = read_manifest(store)
        damaged = find_damage(manifest, progress, thorough=thorough)
        # A writer may have replaced a part meanwhile.
        if not damaged or manifest.parts == read_manifest(store).parts:
            break
    try:
        ReadOptions(timezone=manifest.timezone)
    except OptionError:
        raise beyond_mending(store, "its time zone is unknown") from None
    return manifest, damaged


def _likely_copies(manifest: Manifest) -> dict[Path, str]:
    """Doubt a part of 1.0.0 that has another's bytes: operators cut files to equal rows."""
    alike: dict[tuple[int, int], dict[Path, Entry]] = defaultdict(dict)
    for entry in manifest.entries:
        part = entry.source.part
        if part and entry.source.rows and place_of(part).exists():
            alike[entry.source.rows, place_of(part).stat().st_size][part] = entry
    doubts = {}
    for group in alike.values():
        if len(group) > 1 and not all(entry.is_vouched_for for entry in group.values()):
            first: dict[str, Entry] = {}
            for part, entry in group.items():
                if (twin := first.setdefault(sha256_of(place_of(part)), entry)) is not entry:
                    doubts[part] = (
                        f"{entry.source.file}: its part in the store has the same bytes as that "
                        f"of {twin.source.file}. Unless the two hold the same trips, one was "
                        "copied over the other: ingest both files again."
                    )
    return doubts


def _remarks(store: Path, manifest: Manifest) -> Iterator[str]:
    yield from _likely_copies(manifest).values()
    if old := [entry for entry in manifest.entries if not entry.is_vouched_for]:
        yield (
            f"{store}: release 1.0.0 wrote {len(old):,} of its {len(manifest.entries):,} tables "
            "without a digest, so a changed value may go unnoticed. Ingest their files again."
        )
    if unlisted_parts(store, manifest) or any(place_of(part) != part for part in manifest.parts):
        yield (
            f"{store}: an ingest was cut short, and *.parquet does not match the parts that "
            "belong. bikemeet is not misled; for other tools, run that ingest again."
        )
