"""Opening, making and copying the file that a catalogue is."""

import os
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress
from functools import cache
from importlib.resources import files
from pathlib import Path, PurePath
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

_WITH_LOG = "mode=ro"
_MILLISECONDS_FOR_READERS = 100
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


class DamagedError(SiteError):
    """A catalogue's file no longer holds what was written to it."""

    def __init__(self, path: str | Path, cause: object) -> None:
        super().__init__(path, str(cause))  # so that it can come from a worker
        self.cause = str(cause)

    def __str__(self) -> str:
        return f"{self.args[0]} is damaged ({self.cause}); run madsrdf verify, which says what to do"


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


def uri_of(path: PurePath, mode: str) -> str:
    """Of an absolute path. SQLite takes no host in a URI, so the server of a Windows share goes in the path."""
    rest = path.as_uri().removeprefix("file://")
    return f"file://{'' if rest.startswith('/') else '//'}{rest}?{mode}"


def is_damage(error: BaseException) -> bool:
    """Rather than a full disk, a lock or a mistake of ours."""
    name = getattr(error, "sqlite_errorname", "")
    return isinstance(error, DamagedError) or name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB"))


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
    mode = _mode(directory)
    try:
        database = opened(uri_of(path.resolve(), mode), is_uri=True)
        version = format_version(database)
    except sqlite3.DatabaseError as error:
        if is_damage(error):
            raise SiteError(f"{path} cannot be opened: {error}; restore the site from a backup") from None
        if mode == _WITH_LOG:
            raise SiteError(
                f"{path}-wal may hold the last load, and cannot be read in a folder that is read-only ({error}). "
                f"Use a copy made by madsrdf backup, or as a user who may write there run: "
                f"madsrdf verify --site {directory}"
            ) from None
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


def _mode(directory: Path) -> str:
    """Where it cannot write, SQLite opens a catalogue only by the log and its index, or by ignoring any log."""
    if os.access(directory, os.W_OK):
        return "mode=rw"
    with suppress(FileNotFoundError):
        if (directory / f"{FILE_NAME}-wal").stat().st_size:
            return _WITH_LOG
    return "immutable=1"


def checkpoint(database: Database) -> None:
    """Empty the write-ahead log into the file. A long reader may prevent it, and what is committed stands anyway."""
    with suppress(DatabaseError):
        database.execute(f"PRAGMA busy_timeout = {_MILLISECONDS_FOR_READERS}")
        database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()


def format_version(database: Database) -> int:
    return int(value(database, "PRAGMA user_version"))


def path_of(database: Database) -> str:
    return next(values(database, "SELECT file FROM pragma_database_list WHERE name = 'main'"), "")


def limit_cache(database: Database, megabytes: int) -> None:
    database.execute(f"PRAGMA cache_size = {-1024 * megabytes:d}")


def copy_to(database: Database, path: Path) -> None:
    with closing(opened(path)) as copy:
        database.backup(copy)
