"""Answering the references of some records from the keys in the catalogue. Nothing here writes."""

from typing import NamedTuple

from madsrdf.rdf.resolution import answers, cited_keys, has_inverse
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import descriptions, references
from madsrdf.site.catalogue.tables.authorities import StoredAuthorities
from madsrdf.site.catalogue.tables.references import ResolvedReference


class Resolved(NamedTuple):
    """What the references of a batch of records lead to, now and before."""

    references: set[ResolvedReference]
    old_references: set[ResolvedReference]
    cited_keys: list[tuple[str, int]]
    bibs: list[int]
    """Those of the records whose links must be looked at."""


def resolve(database: Database, ids: list[int], is_scratch: bool) -> Resolved:
    """In a scratch catalogue no record comes later, and only a bib with a $0 can give a triple."""
    referring = list(descriptions.referring(database, ids, with_every_bib=not is_scratch))
    cited: list[tuple[str, int]] = []
    of_authorities = []
    for record in referring:
        for position, reference in enumerate(record.references):
            keys = cited_keys(reference)
            if not is_scratch:
                cited += [(key, record.id) for key in keys]
            if not record.is_bib:
                of_authorities.append((record, position, reference, keys))
    authority_file, resolved = StoredAuthorities(database), set()
    authority_file.fetch([key for *_, keys in of_authorities for key in keys])
    for record, position, reference, keys in of_authorities:
        if not any(map(authority_file.hits, keys)):
            continue
        if len(found := answers(reference, record.id, record.scheme, authority_file)) == 1:
            relation, [target] = reference.relation, found
            resolved.add(ResolvedReference(record.id, position, target.id, relation, has_inverse(relation, target)))
    bibs = [record.id for record in referring if record.is_bib]
    return Resolved(resolved, references.made_by(database, ids), list(dict.fromkeys(cited)), bibs)
