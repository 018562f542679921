"""Filling an empty index in one sorted pass.

Rows come in the order of their records. Once an index outgrows the cache, putting each in its place would read and
write a page for every row. So they wait in a temporary table, which hides the real one by having its name.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from madsrdf.site.catalogue.database import Database, limit_cache
from madsrdf.site.catalogue.sql import value

# Each table's columns in the order of its key. The last grows with the record's id.
_COLUMNS = {
    "keys": ("key", "role", "exact", "record"),
    "members": ("collection", "scheme", "filing", "name"),
    "cited_keys": ("key", "record"),
}
# SQLite sorts in as much memory again as its cache may take.
_SORTING_MEGABYTES = 32


@contextmanager
def keys_and_names_sorted_after(database: Database) -> Iterator[None]:
    """Meanwhile they can be added and removed, but to look one up would be slow."""
    index = value(database, "SELECT sql FROM sqlite_master WHERE name = 'names_in_order'")
    database.execute("DROP INDEX names_in_order")
    with _sorted_after(database, "keys"), _sorted_after(database, "members"):
        yield
    _sort(database, index)


@contextmanager
def cited_keys_sorted_after(database: Database) -> Iterator[None]:
    with _sorted_after(database, "cited_keys"):
        yield


@contextmanager
def _sorted_after(database: Database, table: str) -> Iterator[None]:
    """Nothing is put back after an error, since the whole transaction is then given up."""
    *others, last = _COLUMNS[table]
    columns, by_record = ", ".join([*others, last]), ", ".join([last, *others])
    database.execute(f"CREATE TEMP TABLE {table} ({columns}, PRIMARY KEY ({by_record})) WITHOUT ROWID")
    yield
    _sort(database, f"INSERT INTO main.{table} ({columns}) SELECT {columns} FROM temp.{table} ORDER BY {columns}")
    database.execute(f"DROP TABLE temp.{table}")


def _sort(database: Database, statement: str) -> None:
    usual = value(database, "PRAGMA cache_size")
    limit_cache(database, _SORTING_MEGABYTES)
    database.execute(statement)
    database.execute(f"PRAGMA cache_size = {usual:d}")
