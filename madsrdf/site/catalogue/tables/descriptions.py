"""Each record's description: its triples, the references that it makes, and the keys that it is found by."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import orjson

from madsrdf.rdf.description import CitedHeading, Reference
from madsrdf.rdf.resolution import cited_keys
from madsrdf.site.catalogue.compression import DESCRIPTIONS, compressed, decompressed
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.rows import GONE
from madsrdf.site.catalogue.sql import AMONG, among, chosen

Key = tuple[str, int, str]
"""A key, what it is to its record, and its exact form."""

_WHERE_ID = "FROM records JOIN descriptions ON record = id WHERE id"


class NewDescription(NamedTuple):
    """A description that is about to be stored."""

    record: int
    scheme: str
    triples: str
    references: bytes
    """As `encoded_references` gives them."""
    keys: Iterable[Key]


class Referring(NamedTuple):
    """A record with the references that it makes."""

    id: int
    is_bib: bool
    scheme: str
    references: list[Reference]

    @property
    def cited_keys(self) -> set[str]:
        return {key for reference in self.references for key in cited_keys(reference)}


def encoded_references(references: list[Reference]) -> bytes:
    return orjson.dumps(references, tuple) if references else b""


def _decoded_references(data: bytes) -> list[Reference]:
    return [
        Reference(relation, field, label, numbers, list(map(CitedHeading._make, headings)))
        for relation, field, label, numbers, headings in (orjson.loads(data) if data else ())
    ]


def keep(database: Database, new: Iterable[NewDescription]) -> None:
    rows = [
        (record, *compressed(database, DESCRIPTIONS, scheme, references, orjson.dumps(keys), triples.encode()))
        for record, scheme, triples, references, keys in new
    ]
    query = "INSERT OR REPLACE INTO descriptions (record, dictionary, refs, keys, triples) VALUES (?, ?, ?, ?, ?)"
    database.executemany(query, rows)


def clear(database: Database) -> None:
    database.execute("DELETE FROM descriptions")


def paths_and_triples(database: Database, ids: Iterable[int]) -> dict[int, tuple[str, str]]:
    condition, parameters = chosen(ids)
    rows = database.execute(f"SELECT id, path, dictionary, triples {_WHERE_ID} {condition}", parameters)
    return {
        record: (path, decompressed(database, dictionary, triples).decode())
        for record, path, dictionary, triples in rows
    }


def referring(database: Database, ids: Iterable[int], with_every_bib: bool = False) -> Iterator[Referring]:
    """Those of the records that make any reference."""
    is_wanted = f"is_bib AND ? AND type != '{GONE}'"
    query = f"SELECT id, is_bib, scheme, dictionary, refs {_WHERE_ID} {AMONG} AND (length(refs) OR {is_wanted})"
    for record, is_bib, scheme, dictionary, data in database.execute(query, (*among(ids), with_every_bib)).fetchall():
        yield Referring(record, is_bib, scheme, _decoded_references(decompressed(database, dictionary, data)))


def keys_of(database: Database, record: int) -> set[Key]:
    [(dictionary, data)] = database.execute("SELECT dictionary, keys FROM descriptions WHERE record = ?", (record,))
    return {(key, role, exact) for key, role, exact in orjson.loads(decompressed(database, dictionary, data))}
