"""The triples of a snapshot that belong to no record. It lists them in files as well, since no record leads to them."""

import json
from pathlib import Path

from pyoxigraph import RdfFormat, Store, parse

from madsrdf.mads.profile import Profile
from madsrdf.rdf.terms import ntriples
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import records, top_terms
from madsrdf.site.export.about import site_triples, top_term_triples

SITE_TRIPLES = "site.nt"
# Top terms grow with the site, so they are listed by id, and only those that came or went are made into triples.
TOP_TERMS = "top-terms.json"
# A transaction is held in memory, and stays in a log that every query process reads.
_BULK_BYTES = 2**20


def replace_own_triples(store: Store, snapshot: Path, database: Database, profile: Profile) -> None:
    listing, tops = snapshot / SITE_TRIPLES, snapshot / TOP_TERMS
    text = ntriples(site_triples(database, profile, has_top_terms=False)).encode()
    old, new = set(listing.read_bytes().splitlines(True) if listing.exists() else ()), set(text.splitlines(True))
    old_tops, new_tops = json.loads(tops.read_bytes()) if tops.exists() else {}, top_terms.ids_by_scheme(database)
    gone = b"".join(old - new) + _top_terms_only_in(old_tops, new_tops, database, profile.base)
    come = b"".join(new - old) + _top_terms_only_in(new_tops, old_tops, database, profile.base)
    for quad in parse(gone, RdfFormat.N_TRIPLES):
        store.remove(quad)
    (store.bulk_load if len(come) > _BULK_BYTES else store.load)(come, RdfFormat.N_TRIPLES)
    listing.write_bytes(text)
    tops.write_text(json.dumps(new_tops), encoding="ascii")


def _top_terms_only_in(these: dict[str, str], those: dict[str, str], database: Database, base: str) -> bytes:
    triples = []
    for scheme, ids in these.items():
        if ids != (others := those.get(scheme, "")):
            for term in records.with_ids(database, sorted(map(int, set(ids.split(",")) - set(others.split(","))))):
                triples += top_term_triples(base, scheme, term.path)
    return ntriples(triples).encode()
