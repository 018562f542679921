"""Asks a site's embedded store a query, planned and guarded as the endpoint does it."""

from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.sparql.guard import guarded
from madsrdf.site.sparql.planning import planned
from madsrdf.site.sparql.worker import open_store


class Asker:
    def __init__(self, path):
        self.path = str(path)
        with SiteDirectory(path).view() as view:
            self.store, self.base = open_store(view.snapshot_path), view.uri("")

    def terms(self, query):
        text = guarded(planned(query, self.base, self.path), self.base)
        return [tuple(row) for row in self.store.query(text, prefixes=PREFIXES, base_iri=self.base)]

    def __call__(self, query):
        return [term and term.value for row in self.terms(query) for term in row]

    def search(self, arguments):
        return self(f"SELECT ?l {{ (?s ?n ?l) text:query ({arguments}) }} ORDER BY DESC(?n) ?l")

    def filed(self, arguments):
        return self(f"SELECT ?l {{ (?s ?n ?l) mx:inFilingOrder ({arguments}) }} ORDER BY ?n")
