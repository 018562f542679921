"""What the last load overwrote. What it added needs no keeping, so a first load keeps nothing."""

import json
from collections.abc import Iterable
from typing import NamedTuple

import orjson

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.sql import AMONG, among, columns, select, value, values
from madsrdf.site.catalogue.tables import links, meta
from madsrdf.site.catalogue.tables.links import LinkRow
from madsrdf.site.catalogue.tables.parallels import ParallelRecord
from madsrdf.site.catalogue.tables.records import RecordNumbers

_LAST_LOAD = "last load"
_TABLES = ("overwritten_records", "overwritten_parallels", "overwritten_links")
_OF_RECORDS = f"{columns(RecordNumbers)}, harvest_id, is_withdrawn, stated_language"
_OF_SOURCES = "format, encoding, dictionary, data"
_OF_PARALLELS = f"id, {columns(ParallelRecord)}"
_POSITIONS = "(name LIKE 'harvest-%' OR name LIKE 'refresh-%')"
# Every way of overwriting a record begins with one of these.
_FIRST_WRITES = {
    "before_record": ("UPDATE ON records", "old.id"),
    "before_source": ("INSERT ON sources", "new.record"),
    "before_parallel": ("INSERT ON parallel_records", "new.record"),
}


class LastLoad(NamedTuple):
    """A load, and where the site stood when it began."""

    number: int
    time: str
    first_new: int
    last_edit: int
    positions: dict[str, str]
    """Those of every harvest and refresh."""


class BibRows(NamedTuple):
    """A bib's rows before the load. None stands for those that it left as they were."""

    links: list[LinkRow] | None
    fields: list[FieldRow] | None


def last_load(database: Database) -> LastLoad | None:
    text = meta.get(database, _LAST_LOAD)
    return LastLoad(**json.loads(text)) if text else None


def begin(database: Database, time: str, first_new: int) -> LastLoad:
    """From now on, each record that the site had is copied before it is first written to."""
    number = before.number + 1 if (before := last_load(database)) else 1
    for name, (event, record) in _FIRST_WRITES.items() if first_new > 1 else ():
        database.execute(
            f"""CREATE TEMP TRIGGER {name} BEFORE {event} WHEN {record} < {first_new:d}
            AND NOT EXISTS (SELECT 1 FROM overwritten_records WHERE load = {number:d} AND record = {record})
            BEGIN
                INSERT INTO overwritten_records (load, record, {_OF_RECORDS}, {_OF_SOURCES})
                    SELECT {number:d}, id, {_OF_RECORDS}, {_OF_SOURCES} FROM records JOIN sources ON record = id
                    WHERE id = {record};
                INSERT INTO overwritten_parallels (load, {_OF_PARALLELS})
                    SELECT {number:d}, {_OF_PARALLELS} FROM parallel_records WHERE record = {record};
            END"""
        )
    last_edit = value(database, "SELECT max(id) FROM edits") or 0
    positions = dict(database.execute(f"SELECT name, value FROM meta WHERE {_POSITIONS}"))
    return LastLoad(number, time, first_new, last_edit, positions)


def keep_bibs(database: Database, load: LastLoad, with_new_links: list[int], with_new_fields: list[int]) -> None:
    """Before their rows are replaced."""
    old_links, old_fields = links.rows_of(database, with_new_links), links.fields_of(database, with_new_fields)
    rows = [
        (load.number, bib, *(orjson.dumps(old[bib], tuple) if bib in old else None for old in (old_links, old_fields)))
        for bib in {*old_links, *old_fields}
    ]
    database.executemany("INSERT INTO overwritten_links (load, bib, links, fields) VALUES (?, ?, ?, ?)", rows)


def finish(database: Database, load: LastLoad, has_changed: bool) -> None:
    """After a load that changed nothing, the one before can still be undone."""
    for name in _FIRST_WRITES:
        database.execute(f"DROP TRIGGER IF EXISTS {name}")
    for table in _TABLES:
        database.execute(f"DELETE FROM {table} WHERE load {'<' if has_changed else '='} ?", (load.number,))
    if has_changed:
        meta.put(database, _LAST_LOAD, json.dumps(load._asdict()))


def forget(database: Database) -> None:
    for table in _TABLES:
        database.execute(f"DELETE FROM {table}")
    database.execute("DELETE FROM meta WHERE name = ?", (_LAST_LOAD,))


def record_ids(database: Database, were_gone: bool) -> Iterable[int]:
    return values(database, "SELECT record FROM overwritten_records WHERE (length(data) = 0) = ?", (were_gone,))


def bib_ids(database: Database, with_new_links: bool = False) -> Iterable[int]:
    return values(database, "SELECT bib FROM overwritten_links WHERE links IS NOT NULL OR NOT ?", (with_new_links,))


def restore_records(database: Database, load: LastLoad, ids: list[int]) -> list[int]:
    """Returns those that must be converted again. Of the others the load had only noted something, such as a date."""
    parameters = (load.number, *among(ids))
    kept = f"WHERE load = ? AND record {AMONG}"
    query = f"""SELECT record FROM overwritten_records o JOIN records r ON r.id = record {kept} AND (
        (o.digest, o.is_withdrawn, o.former_numbers) != (r.digest, r.is_withdrawn, r.former_numbers)
        OR EXISTS (SELECT 1 FROM parallel_records p WHERE p.record = r.id))"""
    differing = list(values(database, query, parameters))
    as_it_was = f"SELECT {_OF_RECORDS} FROM overwritten_records WHERE load = ? AND record = records.id"
    database.execute(f"UPDATE records SET ({_OF_RECORDS}) = ({as_it_was}) WHERE id {AMONG}", parameters)
    database.execute(f"DELETE FROM parallel_records WHERE record {AMONG}", among(ids))
    for table, copy, names in (
        ("sources", "overwritten_records", f"record, {_OF_SOURCES}"),
        ("parallel_records", "overwritten_parallels", _OF_PARALLELS),
    ):
        database.execute(f"INSERT OR REPLACE INTO {table} ({names}) SELECT {names} FROM {copy} {kept}", parameters)
    return differing


class _StoredBib(NamedTuple):
    """A row of `overwritten_links`."""

    bib: int
    links: bytes | None
    fields: bytes | None


def bib_rows(database: Database, load: LastLoad, ids: list[int]) -> dict[int, BibRows]:
    rest = f"FROM overwritten_links WHERE load = ? AND bib {AMONG}"
    return {
        row.bib: BibRows(
            list(map(LinkRow._make, orjson.loads(row.links))) if row.links else None,
            list(map(FieldRow._make, orjson.loads(row.fields))) if row.fields else None,
        )
        for row in select(database, _StoredBib, rest, (load.number, *among(ids)))
    }


def restore_positions(database: Database, load: LastLoad) -> None:
    """Those of other sources too, since a later harvest may have found nothing new only because of this load."""
    database.execute(f"DELETE FROM meta WHERE {_POSITIONS}")
    for name, position in load.positions.items():
        meta.put(database, name, position)
