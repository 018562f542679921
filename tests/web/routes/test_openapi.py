import re

import pytest
from openapi_spec_validator import validate

from tests.corpus import ROOT
from tests.web.library import sparql

SUFFIXES = ["", ".html", ".ttl", ".jsonld", ".json", ".nt", ".rdf", ".madsxml.xml", ".marcxml.xml"]
# What to ask of a route whose bare path is not enough.
EXAMPLES = {
    "/authorities/{name}": [f"/authorities/names{suffix}" for suffix in SUFFIXES],
    "/authorities/{scheme}/{name}": [
        *(f"/authorities/names/n99000001{suffix}" for suffix in SUFFIXES),
        *("/authorities/names/n99000900", "/authorities/names/n99000901"),
        *(f"/authorities/names/collection_LCNAF{suffix}" for suffix in SUFFIXES),
    ],
    "/rwo/{scheme}/{name}": [f"/rwo/agents/n99000001{suffix}" for suffix in SUFFIXES],
    "/bibs/{name}": [f"/bibs/b1{suffix}" for suffix in SUFFIXES],
    "/dumps/{name}": ["/dumps/bibs.nt.gz"],
    "/download/authorities/{name}": ["/download/authorities/subjects.skosrdf.nt.gz"],
    "/search": ["/search", "/search?q=twain&format=atom", "/search?q=twain&format=json"],
    "/vocabulary.{suffix}": [f"/vocabulary{suffix}" for suffix in SUFFIXES[1:]],
    "/static/{name}": ["/static/site.css", "/static/site.js", "/static/review.js", "/static/icon.svg"],
    "/reconcile/flyout/entity": ["/reconcile/flyout/entity?id=names/n99000001"],
    "/reconcile/flyout/type": ["/reconcile/flyout/type?id=Topic"],
    "/reconcile/flyout/property": ["/reconcile/flyout/property?id=birthYear"],
    "/reconcile/preview": ["/reconcile/preview?id=names/n99000001"],
    "/sparql": ["/sparql", sparql("ASK {}"), sparql("DESCRIBE <a:b>"), sparql("?")],
}
VALUES = {"scheme": "names", "text": "Mercury", "number": "1", "rule": "blind-reference"}
HEADERS = [
    {},
    {"Range": "bytes=0-1"},
    {"If-None-Match": "*"},
    *({"Accept": media_type} for media_type in ("text/html", "application/json", "application/xml", "text/csv")),
]
NEED_AN_EDITOR = ("/sign-in", "/sign-out", "/links/")


@pytest.fixture(scope="module")
def description(library_client):
    return library_client.get("/openapi.json").json


def test_the_description_is_valid_and_has_every_route(description, library_client):
    validate(description)
    rules = library_client.application.url_map.iter_rules()
    assert description["paths"].keys() == {re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule.rule) for rule in rules}
    assert all(operation["summary"] for path in description["paths"].values() for operation in path.values())


def test_each_real_status_and_media_type_is_declared(description, library_client):
    for route, operations in description["paths"].items():
        statuses = set()
        for method, operation in operations.items():
            for example in EXAMPLES.get(route) or [route.format(**VALUES)]:
                path, _, query = example.partition("?")
                sent = {"query_string": query} if method == "get" else {"data": query}
                for headers in HEADERS:
                    form = {"content_type": "application/x-www-form-urlencoded"}
                    with library_client.open(path, method=method, headers=headers, **sent, **form) as answer:
                        status, case = answer.status_code, (method, example, headers)
                        assert status < 500, case
                        declared = operation["responses"].get("4XX" if status >= 400 else str(status))
                        assert declared, (status, case)
                        assert status == 304 or answer.mimetype in declared["content"], (answer.mimetype, case)
                        statuses.add(status)
        assert min(statuses) < 400 or route.startswith(NEED_AN_EDITOR), route


def test_every_route_and_parameter_is_documented(description):
    text = (ROOT / "docs/http.md").read_text(encoding="utf-8")
    rows = [line for line in text.splitlines() if line.startswith("| `/")]
    for route, operations in description["paths"].items():
        own = " ".join(row for row in rows if f"`{route}`" in row)
        assert own, f"docs/http.md has no row for {route}"
        for parameter in operations.get("get", {}).get("parameters", ()):
            assert parameter["in"] == "path" or f"`{parameter['name']}`" in own, (route, parameter["name"])
