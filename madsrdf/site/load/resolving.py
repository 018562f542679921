"""Answering the references of some records from the keys in the catalogue. Nothing here writes."""

from typing import NamedTuple

from madsrdf.rdf.resolution import answers, cited_keys, has_inverse
from madsrdf.site.catalogue.authorities import StoredAuthorities
from madsrdf.site.catalogue.database import AMONG, Database, among
from madsrdf.site.load.indexing import references_in

Edge = tuple[int, int, int, str, bool]


class Resolved(NamedTuple):
    edges: set[Edge]
    old_edges: set[Edge]
    wants: list[tuple[str, int]]
    bibs: list[int]
    """Those of the records whose links must be looked at."""


def resolve(database: Database, ids: list[int], is_scratch: bool) -> Resolved:
    """In a scratch catalogue nothing comes later to be wanted, and only a bib with a $0 can give a triple."""
    query = f"SELECT id, is_bib, scheme, refs FROM records JOIN drafts ON record = id WHERE id {AMONG}"
    query += " AND refs != ''" if is_scratch else " AND (refs != '' OR is_bib)"
    authorities, bibs, wants = [], [], set()
    for record, is_bib, scheme, text in database.execute(query, among(ids)):
        if is_bib:
            bibs.append(record)
            if is_scratch:
                continue
        for position, reference in enumerate(references_in(text)):
            keys = cited_keys(reference)
            for key in keys:
                wants.add((key, record))
            if not is_bib:
                authorities.append((record, scheme, position, reference, keys))
    authority_file, edges = StoredAuthorities(database), set()
    authority_file.fetch([key for *_, keys in authorities for key in keys])
    for record, scheme, position, reference, keys in authorities:
        found = answers(reference, record, scheme, authority_file) if any(map(authority_file.hits, keys)) else []
        if len(found) == 1:
            edges.add((record, position, found[0].id, reference.relation, has_inverse(reference.relation, found[0])))
    old_edges = set(database.execute(f"SELECT * FROM edges WHERE source {AMONG}", among(ids)))
    return Resolved(edges, old_edges, [] if is_scratch else sorted(wants), bibs)
