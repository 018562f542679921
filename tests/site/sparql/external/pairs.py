"""A site with a graph in Virtuoso, and asking its server."""

import time
from itertools import count
from urllib.parse import urlencode

import madsrdf
from madsrdf.site.sparql.external.client import ExternalClient
from tests.records import authority, stream
from tests.server import fetch
from tests.site.sites import assert_isomorphic, dump, quads
from tests.virtuoso import MAX_ROWS

GRAPHS = count()
BOOLEAN = b"^^<http://www.w3.org/2001/XMLSchema#boolean>"


def topics(numbers, note="First"):
    lines = ["450   $aAlso {n}$xSubdivided", "550   $wg$aTopic {half}", "670   $a" + note]
    return stream(
        *(authority(f"t{n}", f"150   $aTopic {n}", *(line.format(n=n, half=n // 2) for line in lines)) for n in numbers)
    )


class Pair:
    """A site, and its graph in Virtuoso."""

    def __init__(self, folder, virtuoso, extra=""):
        settings = virtuoso.settings(f"http://example.org/graph/{next(GRAPHS)}")
        table = "".join(f'{name} = "{value}"\n' for name, value in settings.items())
        folder.mkdir(exist_ok=True)
        (folder / "madsrdf.toml").write_text(f"{extra}\n[external_store]\n{table}")
        self.endpoint = settings["query"]
        self.site, self.client = madsrdf.Site(folder), ExternalClient(settings)

    def _held(self, condition):
        query = f"CONSTRUCT {{ ?s ?p ?o }} WHERE {{ ?s ?p ?o FILTER ({condition}) }}"
        form = urlencode({"query": query, "default-graph-uri": self.client.graph})
        held = fetch(self.endpoint, form.encode(), {"Accept": "application/n-triples"}).body
        assert len(quads(held)) < MAX_ROWS
        return held

    def assert_in_step(self):
        # One answer has at most MAX_ROWS triples. Virtuoso gives a blank node the same label in each.
        of_w3c = 'STRSTARTS(STR(?p), "http://www.w3.org/")'
        held = b"".join(map(self._held, (of_w3c, f"!{of_w3c}")))
        # Virtuoso writes a true boolean as 1.
        triples = held.replace(b'"1"' + BOOLEAN, b'"true"' + BOOLEAN)
        assert_isomorphic(quads(triples), quads(dump(self.site)))


def ask(url, query, accept="application/sparql-results+json"):
    return fetch(f"{url}/sparql", urlencode({"query": query}).encode(), {"Accept": accept})


def wait_until_external(url):
    deadline = time.monotonic() + 120
    while ask(url, "ASK {}").headers["X-Store"] != "external":
        assert time.monotonic() < deadline
        time.sleep(0.2)
