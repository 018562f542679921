"""Putting records' triples into an Oxigraph store, and taking them out."""

from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, RdfFormat, Store, parse

from madsrdf.rdf.description import Connections, blank_prefix
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables.records import at, with_ids
from madsrdf.site.catalogue.transactions import reading_at
from madsrdf.site.read.triples import stored_descriptions, written
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.sparql.snapshots import subjects_of
from madsrdf.standards.iris import SUBDIVISION_SUFFIX


class Part(NamedTuple):
    """A file of some records' N-Triples. While the store reads one, it lets no other thread of its process run."""

    path: Path
    size: int
    to_remove: list[int]
    """Records that were thought only to gain triples, and are here whole because they lose some too."""


def write_part(database: Database, base: str, folder: Path, gaining: RecordIds, records: list[int]) -> Part:
    """Of the records that are `gaining`, it has only the triples that connect them to others."""
    path, to_remove = folder / f"{records[0]}.nt", []
    with path.open("wb") as file:
        for ids in batches(records, 100):
            for record, stored in zip(ids, stored_descriptions(database, ids, base), strict=True):
                text = written([stored], base, "nt")
                if record in gaining:
                    lines = text.splitlines(keepends=True)
                    known = set(written([stored._replace(connections=Connections())], base, "nt").splitlines(True))
                    if known.issubset(lines):
                        text = b"".join([line for line in lines if line not in known])
                    else:  # a link has changed the words of a heading
                        to_remove.append(record)
                # Oxigraph hashes a label of 16 bytes or more. Shorter ones compress, which saves 30% of the store.
                file.write(text.replace(blank_prefix(f"<{base}/{stored.path}>").encode(), b"_:b%xn" % record))
        return Part(path, file.tell(), to_remove)


def write_part_of(catalogue: str, base: str, folder: Path, records: list[int]) -> Part:
    """In any process, from what is committed."""
    with reading_at(catalogue) as database:
        return write_part(database, base, folder, RecordIds(), records)


def insert(store: Store, parts: Iterable[Part], is_bulk: bool, batch_bytes: int) -> None:
    """Loading, as against extending, would give the blank nodes long random labels, to which a link could not add."""
    for batch in _in_batches(parts, batch_bytes):
        quads = chain.from_iterable(parse(path=part.path, format=RdfFormat.N_TRIPLES, lenient=True) for part in batch)
        (store.bulk_extend if is_bulk else store.extend)(quads)
        for part in batch:
            part.path.unlink()


def _in_batches(parts: Iterable[Part], batch_bytes: int) -> Iterator[list[Part]]:
    batch = []
    for part in parts:
        batch.append(part)
        if sum(one.size for one in batch) > batch_bytes:
            yield batch
            batch = []
    if batch:
        yield batch


def remove(store: Store, database: Database, base: str, records: Iterable[int], first_new: int) -> None:
    for ids in batches(records, 1000):
        for record in with_ids(database, ids):
            subjects = subjects_of(database, base, record.path)
            if (rival := at(database, record.path + SUBDIVISION_SUFFIX)) and rival.id >= first_new:
                subjects.append(f"{base}/{rival.path}")
            for quad in list(_owned(store, subjects)):
                store.remove(quad)


def _owned(store: Store, uris: list[str]) -> Iterator[Quad]:
    waiting: list[NamedNode | BlankNode] = [NamedNode(uri) for uri in uris]
    seen = set()
    while waiting:
        for quad in store.quads_for_pattern(waiting.pop(), None, None, DefaultGraph()):
            yield quad
            if isinstance(node := quad.object, BlankNode) and node not in seen:
                seen.add(node)
                waiting.append(node)
