"""The keys by which authorities are found: their numbers, headings and variants."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from madsrdf.mads.model.authority_file import (
    CROWD,
    HEADING,
    OTHER_NUMBER,
    OWN_NUMBER,
    VARIANT,
    BriefAuthority,
    Crowd,
    Hit,
)
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE
from madsrdf.site.catalogue.sql import AMONG, among, columns, select, values
from madsrdf.site.catalogue.tables.descriptions import Key, keys_of

_HITS = f"SELECT key, role, exact, {columns(BriefAuthority)} FROM keys JOIN records ON id = record"
_REMEMBERED_KEYS = 50_000
_REMEMBERED_IN_CROWDS = 100_000

Found = TypeVar("Found")


class _Crowds:
    """The crowds that have been read while the authorities stay as they are. Each process has its own."""

    def __init__(self, name: bytes = b"") -> None:
        self._name, self._size = name, 0
        self.by_key: dict[str, Crowd] = {}

    def __reduce__(self) -> tuple[Callable[[bytes], "_Crowds"], tuple[bytes]]:
        return _crowds_named, (self._name,)

    def keep(self, key: str, hits: list[Hit]) -> Crowd:
        if self._size > _REMEMBERED_IN_CROWDS and len(self.by_key) > CROWD:
            self.by_key, self._size = {}, 0
        self._size += len(hits)
        self.by_key[key] = crowd = Crowd(hits)
        return crowd


@lru_cache(maxsize=1)
def _crowds_named(name: bytes) -> _Crowds:
    return _Crowds(name)


_shared_crowds: ContextVar[_Crowds | None] = ContextVar("crowds", default=None)


def reading_crowds_once(read: Callable[[Database, list[int]], Found]) -> Callable[[Database, list[int]], Found]:
    """For a function that is called batch after batch, while no authority changes."""
    return partial(_with_crowds, _Crowds(os.urandom(16)), read)


def _with_crowds(
    crowds: _Crowds, read: Callable[[Database, list[int]], Found], database: Database, ids: list[int]
) -> Found:
    token = _shared_crowds.set(crowds)
    try:
        return read(database, ids)
    finally:
        _shared_crowds.reset(token)


class StoredAuthorities:
    """The catalogue as an authority file. It remembers what it finds, so it must not outlive a change to them."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._hits: dict[str, list[Hit]] = {}
        self._crowds = _shared_crowds.get() or _Crowds()

    def hits(self, key: str) -> Sequence[Hit]:
        found = self._hits.get(key)
        if found is None and (found := self._crowds.by_key.get(key)) is None:
            self._forget_if_full()
            found = self._at_path(key) or [hit for _, hit in self._hits_where("key = ?", (key,))]
            found = self._hits[key] = found if len(found) < CROWD else self._crowds.keep(key, found)
        return found

    def fetch(self, keys: Iterable[str]) -> None:
        """Look up many keys at once, ahead of their use."""
        self._forget_if_full()
        crowds = self._crowds.by_key
        missing: dict[str, list[Hit]] = {
            key: [] for key in keys if key not in self._hits and key not in crowds and not key.startswith("path:")
        }
        for key, hit in self._hits_where(f"key {AMONG}", among(missing)):
            missing[key].append(hit)
        self._hits |= missing
        self._hits |= {key: self._crowds.keep(key, hits) for key, hits in missing.items() if len(hits) >= CROWD}

    def _hits_where(self, condition: str, parameters: tuple[str]) -> list[tuple[str, Hit]]:
        rows = self._database.execute(f"{_HITS} WHERE {condition}", parameters)
        return [(key, Hit(role, exact, BriefAuthority._make(record))) for key, role, exact, *record in rows]

    def _forget_if_full(self) -> None:
        if len(self._hits) > _REMEMBERED_KEYS:
            self._hits.clear()

    def _at_path(self, key: str) -> list[Hit]:
        record = self.at(key.removeprefix("path:")) if key.startswith("path:") else None
        return [Hit(OWN_NUMBER, "", record)] if record else []

    def at(self, path: str) -> BriefAuthority | None:
        rest = "FROM records WHERE path = ? AND NOT is_bib AND type != ?"
        found = list(select(self._database, BriefAuthority, rest, (path, GONE)))
        return found[0] if found else None

    def with_ids(self, ids: Iterable[int]) -> dict[int, BriefAuthority]:
        found = select(self._database, BriefAuthority, f"FROM records WHERE id {AMONG}", among(ids))
        return {record.id: record for record in found}

    def successors(self, record: BriefAuthority) -> list[BriefAuthority]:
        return [later for later in self.succession(record) if not later.is_deprecated]

    def succession(self, record: BriefAuthority) -> list[BriefAuthority]:
        """The record, and all that have taken its place in turn."""
        query = """
            WITH RECURSIVE later (id) AS (
                SELECT ?
                UNION SELECT CASE WHEN source = later.id AND relation = 'successor' THEN target ELSE source END
                FROM later JOIN resolved_references
                ON source = later.id AND relation = 'successor'
                    OR target = later.id AND has_inverse AND relation = 'predecessor'
            ) SELECT id FROM later"""
        return list(self.with_ids(values(self._database, query, (record.id,))).values())

    def numbers_of(self, record: BriefAuthority) -> list[str]:
        return [key for key, role, _ in keys_of(self._database, record.id) if role in (OWN_NUMBER, OTHER_NUMBER)]


def add_keys(database: Database, rows: Iterable[tuple[str, int, str, int]]) -> None:
    database.executemany("INSERT INTO keys (key, role, exact, record) VALUES (?, ?, ?, ?)", rows)


def remove_keys(database: Database, record: int, keys: Iterable[Key]) -> None:
    query = "DELETE FROM keys WHERE key = ? AND role = ? AND exact = ? AND record = ?"
    database.executemany(query, [(*key, record) for key in keys])


def clear(database: Database) -> None:
    database.execute("DELETE FROM keys")


def with_heading_or_variant(database: Database, key: str) -> list[int]:
    return list(values(database, f"SELECT record FROM keys WHERE key = ? AND role IN ({HEADING}, {VARIANT})", (key,)))


def with_headings_or_variants(database: Database, keys: Iterable[str]) -> Iterator[int]:
    query = f"SELECT DISTINCT record FROM keys WHERE key {AMONG} AND role IN ({HEADING}, {VARIANT})"
    return values(database, query, among(keys))


def changed_after(database: Database, position: int) -> Iterator[int]:
    """The authorities in the log of changes after this entry."""
    query = """SELECT DISTINCT record FROM changes CROSS JOIN records ON records.id = record
        WHERE changes.id > ? AND NOT is_bib"""
    return values(database, query, (position,))


class Holder(NamedTuple):
    """A live record that has a key as its heading or as a variant."""

    record: int
    path: str
    scheme: str
    tag: str
    """That of its heading."""
    role: int
    exact: str


def holders(database: Database, key: str) -> list[Holder]:
    query = f"""SELECT id, path, scheme, substr(marc_key, 1, 3), role, exact FROM keys JOIN records ON id = record
        WHERE key = ? AND role IN ({HEADING}, {VARIANT}) AND NOT (is_deprecated OR is_reference) ORDER BY path"""
    return list(map(Holder._make, database.execute(query, (key,))))


def shared_heading_keys(database: Database, keys: Iterable[str] | None = None) -> Iterator[str]:
    """Those of the keys, or of all, that are one record's heading and another's heading or variant."""
    chosen, parameters = ("", ()) if keys is None else (f"AND key {AMONG}", among(keys))
    query = f"""SELECT key FROM keys WHERE role IN ({HEADING}, {VARIANT}) {chosen}
        GROUP BY key HAVING max(role = {HEADING}) AND min(record) != max(record)"""
    return values(database, query, parameters)
