"""Comparing a snapshot's triples with the catalogue's, for one whose checksums are not known."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from pyoxigraph import BlankNode, Quad, RdfFormat, Store, parse

from madsrdf.site.batches import batches
from madsrdf.site.catalogue import transactions
from madsrdf.site.catalogue.database import FORMAT_VERSION, Database, connect, format_version
from madsrdf.site.catalogue.tables import changes, meta, records
from madsrdf.site.read.triples import stored_descriptions, written
from madsrdf.site.summary import Reporter

_SAMPLE = 20


def difference(snapshot: Path, reporter: Reporter | None = None) -> str:
    """Something that the store lacks. With a reporter it looks at every record, and else at a few."""
    with closing(connect(snapshot.parent.parent, may_be_older=True)) as database:
        transactions.begin(database)
        store, profile = Store.read_only(str(snapshot)), meta.stored_profile(database)
        is_current = format_version(database) == FORMAT_VERSION and meta.get(database, meta.SNAPSHOT) == snapshot.name
        if not (profile and is_current):
            return ""
        if reporter:
            reporter.stage("Comparing the triple store", records.last_id(database))
        for ids in batches(range(1, records.last_id(database) + 1) if reporter else _sample(database), 100):
            for stored in stored_descriptions(database, ids, profile.base):
                quads = parse(written([stored], profile.base, "nt"), RdfFormat.N_TRIPLES, lenient=True)
                if not all(_has(store, quad) for quad in _without_blank_nodes(quads)):
                    return f"it lacks triples of {stored.path}"
            if reporter:
                reporter.advance(len(ids))
    return ""


def _sample(database: Database) -> list[int]:
    """Records from all over the site, and those that changed last, which a cut log loses first."""
    total = records.last_id(database)
    latest = [record for _, record in changes.records_after(database, changes.total(database) - _SAMPLE)]
    return sorted({*range(total, 0, -(total // _SAMPLE + 1)), *latest})


def _without_blank_nodes(quads: Iterator[Quad]) -> Iterator[Quad]:
    return (
        quad for quad in quads if not isinstance(quad.subject, BlankNode) and not isinstance(quad.object, BlankNode)
    )


def _has(store: Store, quad: Quad) -> bool:
    """Oxigraph keeps triples in three orders, each in tables of its own."""
    subject, predicate, value, graph = quad.subject, quad.predicate, quad.object, quad.graph_name
    others = (
        store.quads_for_pattern(subject, None, value, graph),
        store.quads_for_pattern(None, predicate, value, graph),
    )
    return quad in store and all(next(found, None) for found in others)
