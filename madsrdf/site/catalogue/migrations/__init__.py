"""Bringing a catalogue of an older format up to date. Each module turns the format before it into its own.

A migration runs inside the writer's transaction, so it is all or nothing. It has its own copy of the tables that it
makes and of the codes that it writes, because `schema.sql` and the codes move on with later formats.
"""

from collections.abc import Callable

from madsrdf.site.catalogue.database import FORMAT_VERSION, Database, format_version
from madsrdf.site.catalogue.migrations import format_2, format_3, format_4
from madsrdf.site.catalogue.tables import meta
from madsrdf.site.summary import Reporter

MIGRATIONS: dict[int, Callable[[Database, Reporter], None]] = {
    2: format_2.migrate,
    3: format_3.migrate,
    4: format_4.migrate,
}

_FREEING_PAGES = (2,)
_HAS_FREE_PAGES = "has free pages"


def migrate(database: Database, reporter: Reporter) -> None:
    for version in range(format_version(database) + 1, FORMAT_VERSION + 1):
        # Where SQLite is built to overwrite what is deleted, every page of a dropped table would be written again.
        database.execute("PRAGMA secure_delete = OFF").fetchall()
        MIGRATIONS[version](database, reporter)
        database.execute(f"PRAGMA user_version = {version:d}")
        if version in _FREEING_PAGES:
            meta.put(database, _HAS_FREE_PAGES, "yes")


def needs_shrinking(database: Database) -> bool:
    return bool(meta.get(database, _HAS_FREE_PAGES))


def shrink(database: Database) -> None:
    """Give the disk back what a migration freed. SQLite does this only outside a transaction, but all or nothing."""
    try:
        database.execute("VACUUM")
    finally:
        database.execute("DELETE FROM meta WHERE name = ?", (_HAS_FREE_PAGES,))
    database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
