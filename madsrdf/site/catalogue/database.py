"""The SQLite catalogue: opening it, and the facts about the whole site that it keeps."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from importlib.resources import files
from itertools import islice
from pathlib import Path
from typing import TypeVar

from madsrdf.errors import SiteError
from madsrdf.mads.profile import Profile, profile_in
from madsrdf.marc.raw_records import RawRecord
from madsrdf.site.flushing import put_in_place

FILE_NAME = "catalogue.sqlite"
PENDING_NAME = "catalogue.new"
FORMAT_VERSION = 1
DERIVED_TABLES = ("drafts", "keys", "wants", "edges", "tops", "fields", "names")

AMONG = "IN (SELECT value FROM json_each(?))"

Database = sqlite3.Connection
T = TypeVar("T")


def create(path: Path) -> Database:
    """A new catalogue with no journal: quick to fill, and of no use if that is cut short."""
    path.unlink(missing_ok=True)
    schema = files("madsrdf.site.catalogue").joinpath("schema.sql").read_text(encoding="utf-8")
    database = sqlite3.connect(path, isolation_level=None, check_same_thread=False)
    try:
        database.executescript(
            f"PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN; {schema}; "
            f"PRAGMA user_version = {FORMAT_VERSION}; COMMIT"
        )
    except BaseException:
        database.close()
        raise
    return database


def install(directory: Path) -> None:
    """Make the pending catalogue, which is whole and closed, the directory's own."""
    for suffix in ("-wal", "-shm"):  # the log of a catalogue that was deleted would corrupt this one
        (directory / (FILE_NAME + suffix)).unlink(missing_ok=True)
    put_in_place(directory / PENDING_NAME, directory / FILE_NAME)


def connect(directory: Path) -> Database:
    path = directory / FILE_NAME
    if not path.is_file():
        raise SiteError(f"{directory} is not a site; make one with: madsrdf load FILE --site {directory}")
    # SQLite cannot follow a write-ahead log without writing beside it.
    mode = "mode=rw" if os.access(directory, os.W_OK) else "immutable=1"
    try:
        database = sqlite3.connect(
            f"{path.resolve().as_uri()}?{mode}", 30, isolation_level=None, check_same_thread=False, uri=True
        )
        version = database.execute("PRAGMA user_version").fetchone()[0]
    except sqlite3.DatabaseError as error:
        raise SiteError(f"{path} cannot be opened: {error}") from None
    if version != FORMAT_VERSION:
        database.close()
        if version < 1:
            raise SiteError(f"{path} is not a madsrdf catalogue")
        raise SiteError(
            f"{directory} has format version {version}, and this madsrdf reads "
            f"version {FORMAT_VERSION}; upgrade madsrdf"
        )
    return database


def get(database: Database, name: str) -> str:
    row = database.execute("SELECT value FROM meta WHERE name = ?", (name,)).fetchone()
    return row[0] if row else ""


def put(database: Database, name: str, value: str) -> None:
    database.execute("INSERT OR REPLACE INTO meta VALUES (?, ?)", (name, value))


def stored_profile(database: Database) -> Profile | None:
    """The profile that the site's triples were made with, which the settings may have left behind."""
    text = get(database, "profile")
    return profile_in(text) if text else None


def stored_sources(database: Database, ids: Iterable[int]) -> list[tuple[RawRecord, bool]]:
    """Each record as it was received, and whether it has been withdrawn. A frame's place is its path and id."""
    query = f"""SELECT form, data, encoding, path, id, is_withdrawn FROM records JOIN sources ON record = id
        WHERE id {AMONG} ORDER BY id"""
    return [
        (RawRecord(form, data, encoding=encoding, file=path, number=record), is_withdrawn)
        for form, data, encoding, path, record, is_withdrawn in database.execute(query, among(ids))
    ]


def among(values: Iterable[object]) -> tuple[str]:
    """The parameter for `AMONG`, which takes any number of values."""
    return (json.dumps(list(values)),)


def batches(items: Iterable[T], size: int) -> Iterator[list[T]]:
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch
