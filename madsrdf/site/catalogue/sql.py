"""Reading and writing rows by name: the fields of a named tuple are the columns that it stands for."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

AMONG = "IN (SELECT value FROM json_each(?))"

Row = TypeVar("Row", bound=NamedTuple)


def among(values: Iterable[object]) -> tuple[str]:
    """The parameter for `AMONG`, which takes any number of values."""
    return (json.dumps(list(values)),)


def chosen(ids: Iterable[int]) -> tuple[str, tuple[object]]:
    """As `AMONG` and `among`, for the first parameter. One id is compared directly, which saves making a table."""
    listed = list(ids)
    return ("= ?1", (listed[0],)) if len(listed) == 1 else ("IN (SELECT value FROM json_each(?1))", among(listed))


def columns(row_type: type[Row], table: str = "") -> str:
    prefix = f"{table}." if table else ""
    return prefix + f", {prefix}".join(row_type._fields)


def select(
    database: sqlite3.Connection, row_type: type[Row], rest: str, parameters: Sequence[object] = (), table: str = ""
) -> Iterator[Row]:
    """`rest` is the query from its FROM on. In a join, `table` says whose columns are meant."""
    return map(row_type._make, database.execute(f"SELECT {columns(row_type, table)} {rest}", parameters))


def values(database: sqlite3.Connection, query: str, parameters: Sequence[object] = ()) -> Iterator[Any]:
    """The results of a query that has one column."""
    return (found for (found,) in database.execute(query, parameters))


def value(database: sqlite3.Connection, query: str, parameters: Sequence[object] = ()) -> Any:
    """The one result of a query that has one column, or None."""
    row = database.execute(query, parameters).fetchone()
    return row[0] if row else None


def insertion(table: str, names: Sequence[str], verb: str = "INSERT") -> str:
    return f"{verb} INTO {table} ({', '.join(names)}) VALUES ({placeholders(names)})"


def insert(database: sqlite3.Connection, table: str, rows: Sequence[Row], verb: str = "INSERT") -> None:
    if rows:
        database.executemany(insertion(table, rows[0]._fields, verb), rows)


def placeholders(given: Sequence[object]) -> str:
    return ", ".join("?" * len(given))
