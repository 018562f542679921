"""The log of changes to records. Its entries are numbered from 1, and none is ever changed."""

from collections.abc import Iterable

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import Activity, LoggedChange
from madsrdf.site.catalogue.sql import select, value

BEFORE_FORMAT_3 = "changes before format 3"
"""In `meta`: how many entries an upgraded site had."""


def log(database: Database, time: str, activities: Iterable[tuple[int, Activity]]) -> None:
    rows = ((record, activity.value, time) for record, activity in activities)
    database.executemany("INSERT INTO changes (record, activity, time) VALUES (?, ?, ?)", rows)


def total(database: Database) -> int:
    return value(database, "SELECT max(id) FROM changes") or 0


def after(database: Database, position: int, count: int) -> list[LoggedChange]:
    rest = (
        "FROM changes JOIN records ON records.id = record WHERE changes.id > ? AND changes.id <= ? ORDER BY changes.id"
    )
    found = select(database, LoggedChange, rest, (position, position + count))
    return [change._replace(activity=Activity(change.activity)) for change in found]


def time_of(database: Database, position: int) -> str:
    """Empty if there is no such entry."""
    return value(database, "SELECT time FROM changes WHERE id = ?", (position,)) or ""


def records_after(database: Database, position: int) -> Iterable[tuple[int, int]]:
    """The number of each later entry, and its record."""
    return database.execute("SELECT id, record FROM changes WHERE id > ? ORDER BY id", (position,))


def under_after(database: Database, folder: str, position: int, last: int) -> Iterable[tuple[int, int]]:
    """As `records_after`, as far as an entry, for the records whose paths begin with `folder`."""
    query = (
        "SELECT changes.id, record FROM changes CROSS JOIN records ON records.id = record "
        "WHERE changes.id > ? AND changes.id <= ? AND substr(path, 1, ?) = ? ORDER BY changes.id"
    )
    return database.execute(query, (position, last, len(folder), folder))
