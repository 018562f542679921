"""Filling an empty index in one sorted pass.

Rows come in the order of their records. Once an index outgrows the cache, putting each in its place would read and
write a page for every row. So they wait in a temporary table, which hides the real one by having its name.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager

from madsrdf.site.catalogue.database import Database, limit_cache
from madsrdf.site.catalogue.sql import value

KEYS_AND_NAMES, CITED_KEYS = ("keys", "members", "names_in_order", "bib_titles_in_order"), ("cited_keys",)

# Each table's columns in the order of its key. The last grows with the record's id.
_COLUMNS = {
    "keys": ("key", "role", "exact", "record"),
    "members": ("collection", "scheme", "filing", "name"),
    "cited_keys": ("key", "record"),
}
# SQLite sorts in as much memory again as its cache may take.
_SORTING_MEGABYTES = 32
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_IOERR_GETTEMPPATH)


@contextmanager
def sorted_after(database: Database, names: tuple[str, ...]) -> Iterator[None]:
    """Meanwhile, rows of these empty tables and indexes can be added and removed, but to look one up would be slow.

    Nothing is put back after an error, since the whole transaction is then given up.
    """
    try:
        statements = [statement for name in names for statement in _put_aside(database, name)]
        yield
        usual = value(database, "PRAGMA cache_size")
        limit_cache(database, _SORTING_MEGABYTES)
        for statement in statements:
            database.execute(statement)
        database.execute(f"PRAGMA cache_size = {usual:d}")
    except sqlite3.OperationalError as error:
        if getattr(error, "sqlite_errorcode", None) in _NO_ROOM:
            error.args = (f"{error}, here or in the folder for temporary files (TMPDIR)",)
        raise


def _put_aside(database: Database, name: str) -> list[str]:
    """Returns the statements that put it back."""
    if name not in _COLUMNS:
        creation = value(database, "SELECT sql FROM sqlite_master WHERE name = ?", (name,))
        database.execute(f"DROP INDEX {name}")
        return [creation]
    *others, last = _COLUMNS[name]
    columns, by_record = ", ".join([*others, last]), ", ".join([last, *others])
    database.execute(f"CREATE TEMP TABLE {name} ({columns}, PRIMARY KEY ({by_record})) WITHOUT ROWID")
    return [
        f"INSERT INTO main.{name} ({columns}) SELECT {columns} FROM temp.{name} ORDER BY {columns}",
        f"DROP TABLE temp.{name}",
    ]
