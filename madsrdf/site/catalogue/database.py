"""Opening, making and copying the file that a catalogue is."""

import os
import sqlite3
from collections.abc import Callable
from contextlib import closing
from functools import cache
from importlib.resources import files
from pathlib import Path
from types import NoneType
from typing import Any

import zstandard

from madsrdf.errors import SiteError
from madsrdf.linking.codes import Action, LinkState, Method, Origin, Reason, Role, Status
from madsrdf.site.catalogue.sql import value, values
from madsrdf.site.flushing import put_in_place

FILE_NAME = "catalogue.sqlite"
PENDING_NAME = "catalogue.new"
FORMAT_VERSION = 4
OLDEST_SQLITE = "3.26"

DatabaseError = sqlite3.DatabaseError

_SQLITE_EXTENSIONS = {"FTS5": "CREATE VIRTUAL TABLE words USING fts5(text)", "JSON1": "SELECT json('1')"}


# For each value of a type that has no adapter, sqlite3 raises and drops an AttributeError before it binds the value.
ADAPTERS: dict[type, Callable[[Any], Any]] = {
    bool: int,
    bytes: bytes,
    NoneType: {None: None}.get,
    **dict.fromkeys((Action, LinkState, Method, Origin, Reason, Role, Status), str),
}
for _kind, _adapter in ADAPTERS.items():
    sqlite3.adapters.setdefault((_kind, sqlite3.PrepareProtocol), _adapter)


class Database(sqlite3.Connection):
    """A connection to a catalogue, with the dictionaries that it has read. One thread at a time may use it."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.compressors: dict[tuple[str, str], tuple[int, zstandard.ZstdCompressor] | None] = {}
        self.decompressors: dict[int, zstandard.ZstdDecompressor] = {}


@cache
def _check_sqlite() -> None:
    needs = f"madsrdf needs SQLite {OLDEST_SQLITE} or later, with {' and '.join(_SQLITE_EXTENSIONS)}"
    has = f"this Python has SQLite {sqlite3.sqlite_version}"
    remedy = "install a Python that has a newer one, such as that of python.org or conda-forge"
    if sqlite3.sqlite_version_info < tuple(map(int, OLDEST_SQLITE.split("."))):
        raise SiteError(f"{needs}, and {has}; {remedy}")
    with closing(sqlite3.connect(":memory:")) as database:
        for name, statement in _SQLITE_EXTENSIONS.items():
            try:
                database.execute(statement)
            except sqlite3.OperationalError:
                raise SiteError(f"{needs}, and {has} without {name}; {remedy}") from None


def opened(name: str | Path, is_uri: bool = False) -> Database:
    _check_sqlite()
    return sqlite3.connect(name, 30, isolation_level=None, check_same_thread=False, factory=Database, uri=is_uri)


def create(path: Path) -> Database:
    """A new catalogue with no journal: quick to fill, and of no use if that is cut short."""
    path.unlink(missing_ok=True)
    schema = files("madsrdf.site.catalogue").joinpath("schema.sql").read_text(encoding="utf-8")
    database = opened(path)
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


def connect(directory: Path, may_be_older: bool = False) -> Database:
    """`may_be_older` is for migrations, and for those who only copy the file or read `meta`."""
    path = directory / FILE_NAME
    if not path.is_file():
        raise SiteError(f"{directory} is not a site; make one with: madsrdf load FILE --site {directory}")
    # SQLite cannot follow a write-ahead log without writing beside it.
    mode = "mode=rw" if os.access(directory, os.W_OK) else "immutable=1"
    try:
        database = opened(f"{path.resolve().as_uri()}?{mode}", is_uri=True)
        version = format_version(database)
    except sqlite3.DatabaseError as error:
        raise SiteError(f"{path} cannot be opened: {error}") from None
    if version == FORMAT_VERSION or (may_be_older and 0 < version < FORMAT_VERSION):
        return database
    database.close()
    if version < 1:
        raise SiteError(f"{path} is not a madsrdf catalogue")
    remedy = "upgrade madsrdf" if version > FORMAT_VERSION else f"run: madsrdf upgrade --site {directory}"
    raise SiteError(
        f"{directory} has format version {version}, and this madsrdf reads version {FORMAT_VERSION}; {remedy}"
    )


def format_version(database: Database) -> int:
    return int(value(database, "PRAGMA user_version"))


def path_of(database: Database) -> str:
    return next(values(database, "SELECT file FROM pragma_database_list WHERE name = 'main'"), "")


def limit_cache(database: Database, megabytes: int) -> None:
    database.execute(f"PRAGMA cache_size = {-1024 * megabytes:d}")


def copy_into(database: Database, directory: Path) -> None:
    with closing(opened(directory / PENDING_NAME)) as copy:
        database.backup(copy)
    install(directory)
