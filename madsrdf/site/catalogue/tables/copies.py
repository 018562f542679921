"""The authorities that may be copies of another site's, and the numbers that bibs cite in vain."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE
from madsrdf.site.catalogue.sql import select, value, values


class Copy(NamedTuple):
    """An authority, with the numbers by which its source may know it."""

    id: int
    path: str
    lccn: str | None
    scheme: str
    is_deprecated: bool


def live_between(database: Database, after: int, until: int) -> Iterator[Copy]:
    rest = "FROM records WHERE id > ? AND id <= ? AND NOT is_bib AND NOT is_deprecated ORDER BY id"
    return select(database, Copy, rest, (after, until))


def with_lccn(database: Database, lccn: str) -> Copy | None:
    return next(select(database, Copy, "FROM records WHERE lccn = ? AND NOT is_bib ORDER BY id", (lccn,)), None)


def likeliest(database: Database, path: str, number: str, uri_key: str) -> Copy | None:
    """The one that gives a URI as its own or an equal's, or else has its number as LCCN, its path, or that 001."""
    rest = """FROM records WHERE NOT is_bib AND type != ?4 AND id IN (
            SELECT id FROM records WHERE path = ?1 OR lccn = ?2 OR control = ?2
            UNION SELECT record FROM keys WHERE key = ?3
        ) ORDER BY lccn IS ?2 DESC, id IN (SELECT record FROM keys WHERE key = ?3) DESC, path = ?1 DESC, id"""
    return next(select(database, Copy, rest, (path, number, uri_key, GONE)), None)


def cited_and_lacking(database: Database, start: str) -> Iterator[str]:
    """The keys with this beginning that a live bib cites and no authority has."""
    query = """SELECT DISTINCT key FROM cited_keys c CROSS JOIN records ON id = record
        WHERE key >= ? AND key < ? AND is_bib AND NOT is_deprecated
        AND NOT EXISTS (SELECT 1 FROM keys WHERE keys.key = c.key)"""
    return values(database, query, (start, start + "\U0010ffff"))


def is_in_use(database: Database, key: str) -> bool:
    query = "SELECT 1 FROM keys WHERE key = ?1 UNION ALL SELECT 1 FROM cited_keys WHERE key = ?1"
    return bool(value(database, query, (key,)))
