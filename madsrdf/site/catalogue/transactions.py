"""The transactions in which a catalogue is written and read."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from madsrdf.site.catalogue.database import (
    FILE_NAME,
    PENDING_NAME,
    Database,
    checkpoint,
    connect,
    create,
    install,
    limit_cache,
    opened,
)
from madsrdf.site.catalogue.sql import value


@contextmanager
def transaction(directory: Path, dry_run: bool = False) -> Iterator[Database]:
    """The writer's. The first catalogue is made under another name, so there is no site until there is a whole one."""
    is_first = not (directory / FILE_NAME).exists()
    database = create(directory / PENDING_NAME) if is_first else connect(directory, may_be_older=True)
    with closing(database):
        limit_cache(database, 512)
        if not is_first:
            database.executescript("PRAGMA journal_size_limit = 16777216; PRAGMA synchronous = FULL")
        database.execute("BEGIN IMMEDIATE")
        try:
            yield database
            if dry_run:
                return
            database.execute("COMMIT")
        finally:
            # A cursor that a traceback keeps alive would put off the close, and so keep the write lock.
            if database.in_transaction and not is_first:
                database.execute("ROLLBACK")
        if is_first:
            database.execute("PRAGMA journal_mode = WAL").fetchall()
        else:
            checkpoint(database)
    if is_first:
        install(directory)


@contextmanager
def scratch(folder: Path) -> Iterator[Database]:
    """A catalogue for one conversion, which is never committed for good."""
    with closing(create(folder / FILE_NAME)) as database:
        limit_cache(database, 128)
        begin(database)
        yield database


@contextmanager
def reading_at(path: str) -> Iterator[Database]:
    """A worker's view of the catalogue that its parent has open."""
    with closing(opened(path)) as database:
        database.execute("PRAGMA query_only = ON")
        limit_cache(database, 2)  # one batch seldom needs a page twice, and fresh memory is slow
        begin(database)
        yield database


@contextmanager
def held_in_memory(database: Database) -> Iterator[None]:
    """Writes to a new catalogue that stay out of its file until the end, so that others can go on reading that."""
    _commit_and_set(database, "cache_spill = OFF")
    yield
    _commit_and_set(database, "cache_spill = ON")


def _commit_and_set(database: Database, setting: str) -> None:
    database.commit()
    database.execute(f"PRAGMA {setting}")  # it would have no effect in a transaction
    begin(database)


def begin(database: Database) -> None:
    database.execute("BEGIN")


def is_new(database: Database) -> bool:
    """Whether the catalogue is still being made, and so is no site's yet."""
    return bool(value(database, "PRAGMA journal_mode") == "off")
