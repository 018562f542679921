"""The file beside the catalogue that keeps what `madsrdf check` found, and the counts after each load."""

import json
import os
import shutil
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from madsrdf.checks.rules import Finding, Rule
from madsrdf.site.catalogue.database import Database, opened, uri_of
from madsrdf.site.catalogue.sql import AMONG, among, insert, select, value, values

FILE_NAME = "quality.sqlite"

_SCHEMA = """
CREATE TABLE IF NOT EXISTS mark (
    generation TEXT NOT NULL, position INTEGER NOT NULL, last_change TEXT NOT NULL, made_with TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS findings (
    id INTEGER PRIMARY KEY,
    record INTEGER NOT NULL,
    part INTEGER NOT NULL,
    rule TEXT NOT NULL,
    is_withheld INTEGER NOT NULL,
    field TEXT NOT NULL,
    details TEXT NOT NULL
);
CREATE INDEX IF NOT EXISTS findings_by_record ON findings (part, record);
CREATE INDEX IF NOT EXISTS findings_by_rule ON findings (rule, is_withheld, record, part);
CREATE TABLE IF NOT EXISTS counts (
    rule TEXT, is_withheld INTEGER, count INTEGER NOT NULL, PRIMARY KEY (rule, is_withheld)
) WITHOUT ROWID;
-- References that have no one live record for an answer, by the keys that they cite.
CREATE TABLE IF NOT EXISTS unanswered (key TEXT, record INTEGER, PRIMARY KEY (key, record)) WITHOUT ROWID;
-- When one of these records changes, so may the findings of those that have or cite the key, even if it has lost that.
CREATE TABLE IF NOT EXISTS watched_keys (record INTEGER, key TEXT, PRIMARY KEY (record, key)) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS history (
    number INTEGER PRIMARY KEY, time TEXT NOT NULL, authorities INTEGER NOT NULL, counts TEXT NOT NULL
)
"""
_PATIENCE_MILLISECONDS = 200


class Part(IntEnum):
    """What a finding depends on, and so when it must be looked for again."""

    HEADINGS = 0
    CYCLE = 1
    REFERENCES = 2
    FIELDS = 3


class Found(NamedTuple):
    """A finding in a record."""

    record: int
    part: Part
    finding: Finding
    is_withheld: bool = False
    """Whether it says something of a field or subfield that the site withholds."""


class Mark(NamedTuple):
    """A state of the catalogue."""

    generation: str
    position: int
    """How many changes it had logged."""
    last_change: str
    made_with: str


class Point(NamedTuple):
    """The counts after one load."""

    number: int
    """That of the site's generation."""
    time: str
    authorities: int
    counts: dict[str, int]


@contextmanager
def reading(directory: Path) -> Iterator[Database | None]:
    """The file as it is at one moment, or None if nothing has been kept."""
    path = directory / FILE_NAME
    if not path.is_file():
        yield None
        return
    mode = "mode=rw" if os.access(directory, os.W_OK) else "immutable=1"
    with closing(opened(uri_of(path.resolve(), mode), is_uri=True)) as store:
        store.execute("BEGIN")
        yield store if value(store, "SELECT 1 FROM sqlite_master WHERE name = 'mark'") else None


@contextmanager
def writing(directory: Path) -> Iterator[Database | None]:
    """One transaction, which is kept only by `finish`. None if another process is writing to the file."""
    with closing(opened(directory / FILE_NAME)) as store:
        try:
            store.execute(f"PRAGMA busy_timeout = {_PATIENCE_MILLISECONDS}")
            store.execute("PRAGMA journal_mode = WAL")
            store.execute("PRAGMA synchronous = NORMAL")
            store.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise
        if not store.in_transaction:
            yield None
            return
        for statement in _SCHEMA.split(";"):
            store.execute(statement)
        yield store


def finish(store: Database, reached: Mark) -> None:
    store.execute("DELETE FROM mark")
    insert(store, "mark", [reached])
    store.execute("COMMIT")


def copy_into(directory: Path, target: Path) -> None:
    """A damaged file is copied as it is, for it must not stop a backup of the catalogue."""
    try:
        with reading(directory) as store:
            if store:
                with closing(opened(target / FILE_NAME)) as copy:
                    store.backup(copy)
    except sqlite3.DatabaseError:
        shutil.copyfile(directory / FILE_NAME, target / FILE_NAME)


def mark(store: Database) -> Mark | None:
    return next(select(store, Mark, "FROM mark"), None)


def clear(store: Database) -> None:
    """All but the history."""
    for table in ("findings", "counts", "unanswered", "watched_keys"):
        store.execute(f"DELETE FROM {table}")


def add(store: Database, found: list[Found]) -> None:
    rows = [
        (one.record, int(one.part), one.finding.rule.value, one.is_withheld, *_encoded(one.finding)) for one in found
    ]
    query = "INSERT INTO findings (record, part, rule, is_withheld, field, details) VALUES (?, ?, ?, ?, ?, ?)"
    store.executemany(query, rows)
    _add_to_counts(store, [(*kind, count) for kind, count in Counter(row[2:4] for row in rows).items()])


def remove(store: Database, part: Part, ids: Iterable[int]) -> None:
    rest, parameters = f"FROM findings WHERE part = {part:d} AND record {AMONG}", among(ids)
    gone = Counter(store.execute(f"SELECT rule, is_withheld {rest}", parameters))
    _add_to_counts(store, [(*kind, -count) for kind, count in gone.items()])
    store.execute(f"DELETE {rest}", parameters)


def _add_to_counts(store: Database, rows: Iterable[tuple[object, ...]]) -> None:
    query = """INSERT INTO counts (rule, is_withheld, count) VALUES (?, ?, ?)
        ON CONFLICT (rule, is_withheld) DO UPDATE SET count = count + excluded.count"""
    store.executemany(query, rows)


def counts(store: Database, only_withheld: bool = False) -> dict[str, int]:
    query = "SELECT rule, sum(count) FROM counts WHERE count AND is_withheld >= ? GROUP BY rule"
    return dict(store.execute(query, (only_withheld,)))


def records_with(store: Database, part: Part) -> list[int]:
    return list(values(store, f"SELECT record FROM findings WHERE part = {part:d}"))


def public_findings(store: Database, rule: Rule, limit: int = -1, offset: int = 0) -> Iterator[Found]:
    query = """SELECT record, part, field, details FROM findings WHERE rule = ? AND is_withheld = 0
        ORDER BY record, part, id LIMIT ? OFFSET ?"""
    for record, part, field, details in store.execute(query, (rule.value, limit, offset)):
        named = tuple((name, tuple(one) if isinstance(one, list) else one) for name, one in json.loads(details))
        yield Found(record, Part(part), Finding(field, rule, named))


def _encoded(finding: Finding) -> tuple[str, str]:
    return finding.field, json.dumps(finding.details)


def watch(store: Database, key: str, ids: Iterable[int]) -> None:
    store.executemany("INSERT OR IGNORE INTO watched_keys (record, key) VALUES (?, ?)", [(one, key) for one in ids])


def take_watched_keys(store: Database, ids: Iterable[int]) -> set[str]:
    rest, parameters = f"FROM watched_keys WHERE record {AMONG}", among(ids)
    keys = set(values(store, f"SELECT key {rest}", parameters))
    store.execute(f"DELETE {rest}", parameters)
    return keys


def note_unanswered(store: Database, record: int, keys: Iterable[str]) -> None:
    store.executemany("INSERT OR IGNORE INTO unanswered (key, record) VALUES (?, ?)", [(key, record) for key in keys])


def unanswered(store: Database, keys: Iterable[str]) -> Iterator[int]:
    return values(store, f"SELECT DISTINCT record FROM unanswered WHERE key {AMONG}", among(keys))


def forget_unanswered(store: Database, keys: Iterable[str]) -> None:
    store.execute(f"DELETE FROM unanswered WHERE key {AMONG}", among(keys))


def add_point(store: Database, point: Point) -> None:
    """Later points are of a catalogue that has since been replaced."""
    store.execute("DELETE FROM history WHERE number >= ?", (point.number,))
    query = "INSERT INTO history (number, time, authorities, counts) VALUES (?, ?, ?, ?)"
    store.execute(query, (point.number, point.time, point.authorities, json.dumps(point.counts)))


def history(store: Database, limit: int = -1) -> list[Point]:
    """The latest points, the oldest of them first."""
    query = "SELECT number, time, authorities, counts FROM history ORDER BY number DESC LIMIT ?"
    rows = store.execute(query, (limit,))
    return [Point(number, time, authorities, json.loads(counts)) for number, time, authorities, counts in rows][::-1]
