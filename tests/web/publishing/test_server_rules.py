"""Behind a real nginx and a real Apache, the files answer as the app does."""

import gzip
import random
from urllib.parse import urlsplit

import pytest
from lxml import html

from madsrdf.web.answers import OFFERS
from tests.server import fetch
from tests.site.sites import rows
from tests.web.library import GONE, TWAIN, client_of
from tests.web.publishing.hosts import hosted

SERVERS = [pytest.param(kind, marks=pytest.mark.needs(kind)) for kind in ("nginx", "apache")]
ACCEPTS = [
    *("", "*/*", "*", "nonsense", "text/*", "application/*", "image/png", "TEXT/HTML", *OFFERS),
    "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8",
    "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2",
    "text/turtle;q=0, */*",
    "text/turtle;q=0.0",
    "text/turtle;charset=utf-8;q=0.5, application/rdf+xml;q=0.05",
    'application/ld+json;profile="http://www.w3.org/ns/json-ld#expanded"',
    'application/ld+json;profile="a,text/turtle;q=0.1";q=0.9, text/html;q=0.3',
    "application/marcxml+xml, application/mads+xml;q=0.9, text/html;q=0.1",
]
OTHER_PATHS = [
    *(TWAIN, GONE, "/rwo/agents/n99000001", "/rwo/names/n99000001", "/rwo/subjects/sh99000001", "/bibs/b1"),
    *(f"/authorities/names/{name}" for name in ("n99000900", "n99000901", "n99000008-781", "n99000010-781", "none")),
    *("/authorities/names", "/authorities/local/m1", "/authorities/local/cAsE", "/rwo/agents/none", "/vocabulary"),
]
ENDINGS = ["", ".html", ".ttl", ".jsonld", ".json", ".nt", ".rdf", ".madsxml.xml", ".marcxml.xml"]


@pytest.fixture(scope="module", params=["at_the_root", "under_a_path"])
def copy(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module", params=SERVERS)
def url(request, copy, tmp_path_factory):
    with hosted(request.param, copy.top, copy.folder, tmp_path_factory.mktemp("host")) as address:
        yield address + copy.prefix


@pytest.fixture(scope="module")
def compare(copy, url):
    client = client_of(copy.site)

    def compared(path, accept="*/*"):
        live = client.get(path, headers={"Accept": accept}, base_url=f"https://id.library.example{copy.prefix}")
        static = fetch(url + path, headers={"Accept": accept})
        assert static.status == live.status_code, (path, accept)
        assert static.headers["Access-Control-Allow-Origin"] == "*"
        if "Location" in live.headers:
            assert urlsplit(static.headers["Location"]).path == live.headers["Location"], (path, accept)
        if static.status in (200, 303):
            assert ("Accept" in static.headers.get("Vary", "")) == ("Accept" in live.vary), path
        if static.status == 200:
            assert static.headers["Content-Type"] == live.content_type, (path, accept)
            if live.mimetype == "text/html":
                assert html.fromstring(static.body).findtext(".//title") == html.fromstring(live.data).findtext(
                    ".//title"
                )
            elif live.mimetype == "application/gzip":
                assert gzip.decompress(static.body) == gzip.decompress(live.data)
            elif b"sparqlEndpoint" not in live.data:
                assert static.body == live.data, path
        return static

    return compared


def test_every_kind_of_uri_and_its_documents(compare):
    for path in OTHER_PATHS:
        for ending in [*ENDINGS, ".skos.nt", ".madsrdf.json", ".madsrdf_raw.rdf"]:
            compare(path + ending)
    for path in ("/", f"{TWAIN}/", "/context.jsonld", "/shapes.ttl", "/robots.txt", "/sitemap.xml", "/static/site.css"):
        compare(path)
    compare("/dumps/all.nt.gz")
    compare("/download/authorities/names.skosrdf.ttl.gz")


def test_awkward_ids(copy, compare):
    for [path] in rows(copy.site, "SELECT path FROM records WHERE scheme IN ('local', '') AND control NOT LIKE '%w%'"):
        for ending in ("", ".html", ".nt", ".skos.rdf", ".marcxml.xml"):
            compare(f"/{path}{ending}")
            if ending in ("", ".nt"):
                compare(f"/{path}{ending}".replace("/authorities/", "/rwo/"), "text/html")


def test_accept(compare):
    chance = random.Random(1)
    ranges, qualities = [*OFFERS, "*/*", "text/*", "application/*", "a/b"], ["", ";q=1.0", ";q=0", "; q=0.8", ";q=.3"]
    mixed = [", ".join(one + chance.choice(qualities) for one in chance.sample(ranges, 3)) for _ in range(40)]
    for accept in ACCEPTS + mixed:
        for path in ("/rwo/agents/n99000001", "/bibs/b1", "/authorities/local/m1", "/.well-known/void"):
            compare(path, accept)


def test_what_is_not_published(url):
    for path in ("/.madsrdf/files", "/nginx.conf", "/.htaccess", "/sparql", "/bibs/none/deeper"):
        answer = fetch(url + path)
        assert (answer.status, b"Nothing is published at this address" in answer.body) == (404, True), path
    assert b"sparqlEndpoint" not in fetch(f"{url}/.well-known/void").body
    assert fetch(f"{url}/dumps").headers["Location"].endswith("/dumps.html")
