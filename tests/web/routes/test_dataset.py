import gzip
import random
import threading

import pytest
from lxml import etree
from rdflib import DCTERMS, VOID, Literal, URIRef

from madsrdf.site.export import dumps
from madsrdf.web.http.downloads import MAX_DOWNLOADS
from madsrdf.web.routes import dataset
from tests.server import fetch
from tests.web.library import BASE, RECORDS, SYNTAXES, client_of, graph_of, loaded, statements

DUMP = "/dumps/all.nt.gz"
NOISE = random.Random(1).randbytes(2**20)


@pytest.mark.parametrize("part", ["all", "bibs", "names"])
def test_the_dumps_of_a_part_hold_the_same_triples(library_client, library_site, part):
    expected = statements(b"".join(library_site.dump("nt", scheme=None if part == "all" else part)))
    assert expected
    for suffix in ("nt", "ttl", "jsonld", "rdf"):
        with library_client.get(f"/dumps/{part}.{suffix}.gz") as answer:
            assert (answer.mimetype, answer.content_encoding) == ("application/gzip", None)
            data = gzip.decompress(answer.data)
        assert statements(data, suffix) == expected
        assert len(graph_of(data, suffix)) == len(expected)


def test_the_mads_dump_has_each_authority_and_no_bib(library_url):
    assert len(etree.fromstring(gzip.decompress(fetch(f"{library_url}/dumps/names.madsxml.xml.gz").body))) == 7
    assert fetch(f"{library_url}/dumps/bibs.madsxml.xml.gz").status == 404


def test_a_download_can_be_resumed(library_url):
    url = library_url + DUMP
    start, head, whole = fetch(url, headers={"Range": "bytes=0-99"}), fetch(url, method="HEAD"), fetch(url)
    etag, length = start.headers["ETag"], len(whole.body)
    rest = fetch(url, headers={"Range": "bytes=100-", "If-Range": etag})
    assert (start.status, rest.status, start.body + rest.body) == (206, 206, whole.body)
    assert rest.headers["Content-Range"] == f"bytes 100-{length - 1}/{length}"
    assert (head.headers["Content-Length"], head.headers["Accept-Ranges"]) == (str(length), "bytes")
    assert fetch(url, headers={"Range": f"bytes={length}-"}).status == 416
    assert fetch(url, headers={"If-None-Match": etag}).status == 304


def test_a_range_of_an_earlier_dump_is_never_joined_to_a_later(tmp_path):
    client = client_of(loaded(tmp_path, RECORDS[0]))
    etag = client.head(DUMP).headers["ETag"]
    loaded(tmp_path, RECORDS[1])
    with client.get(DUMP, headers={"Range": "bytes=100-", "If-Range": etag}) as answer:
        assert answer.status_code == 200
        assert "Dvořák" in gzip.decompress(answer.data).decode()


@pytest.fixture
def slow(tmp_path, monkeypatch):
    """A client whose dumps stop half-way until the event is set, and then fail if there is a failure."""
    go_on, failures = threading.Event(), []

    def halting(*_):
        yield NOISE
        go_on.wait(120)
        if failures:
            raise failures[0]
        yield b"end"

    client = client_of(loaded(tmp_path, RECORDS[0]))
    monkeypatch.setattr(dumps, "dump", halting)
    monkeypatch.setattr(dataset, "WAIT_SECONDS", 0)
    monkeypatch.setattr(dataset, "WAIT_FOR_LENGTH_SECONDS", 0)
    yield client, go_on, failures
    go_on.set()


def test_a_dump_is_sent_while_it_is_written_and_resumed_once_it_is_whole(slow):
    client, go_on, _ = slow
    with client.get(DUMP) as first:
        blocks = first.iter_encoded()
        start = next(blocks)
        resume = {"Range": f"bytes={len(start)}-", "If-Range": first.headers["ETag"]}
        early = client.get(DUMP, headers=resume)
        assert (early.status_code, early.headers["Retry-After"]) == (503, "60")
        go_on.set()
        whole = start + b"".join(blocks)
    with client.get(DUMP, headers=resume) as rest:
        assert (rest.status_code, start + rest.data) == (206, whole)
    assert gzip.decompress(whole) == NOISE + b"end"


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_dump_that_fails_never_looks_whole(slow):
    client, go_on, failures = slow
    failures.append(OSError("no space left"))
    received = []
    with client.get(DUMP) as answer, pytest.raises(OSError, match="to its end"):
        go_on.set()
        for block in answer.iter_encoded():
            received.append(block)
    with pytest.raises(EOFError):
        gzip.decompress(b"".join(received))
    failures.clear()
    with client.get(DUMP) as again:
        assert gzip.decompress(again.data) == NOISE + b"end"


def test_downloads_are_limited_and_give_their_places_back(slow):
    client, _, _ = slow
    running = [client.get(DUMP) for _ in range(MAX_DOWNLOADS)]
    assert client.get(DUMP).status_code == 503
    for answer in running:
        answer.close()
    with client.get(DUMP) as answer:
        assert answer.status_code == 200


def test_void_describes_what_is_there(library_client):
    graph = graph_of(library_client.get("/.well-known/void").data)
    whole, names = URIRef(f"{BASE}/.well-known/void#dataset"), URIRef(f"{BASE}/authorities/names")
    assert graph.value(whole, DCTERMS.title) == Literal("Test file")
    assert graph.value(whole, DCTERMS.publisher) == Literal("Test Library")
    assert graph.value(whole, DCTERMS.license) == URIRef("https://creativecommons.org/publicdomain/zero/1.0/")
    assert graph.value(whole, VOID.sparqlEndpoint) == URIRef(f"{BASE}/sparql")
    assert graph.value(names, VOID.entities).value == 7
    parts = [graph.value(part, VOID.entities).value for part in graph.objects(whole, VOID.subset)]
    assert sum(parts) == graph.value(whole, VOID.entities).value
    assert len(set(graph.objects(names, VOID.dataDump))) == 4
    for uri in (*graph.objects(None, VOID.dataDump), *graph.objects(None, VOID.exampleResource)):
        assert library_client.head(uri.removeprefix(BASE)).status_code in (200, 303), uri


def test_void_is_the_same_in_each_format(library_client):
    expected = statements(library_client.get("/.well-known/void").data, "ttl")
    for suffix, syntax in SYNTAXES.items():
        answer = library_client.get("/.well-known/void", headers={"Accept": syntax.media_type})
        assert statements(answer.data, suffix) == expected


def test_a_range_is_refused_if_its_condition_is_of_an_earlier_dump(tmp_path):
    client = client_of(loaded(tmp_path, RECORDS[0]))
    stale = client.head(DUMP).headers["ETag"]
    loaded(tmp_path, RECORDS[1])
    current, long_ago = client.head(DUMP).headers, "Sat, 29 Oct 1994 19:43:31 GMT"
    for headers, holds in [
        ({"If-Match": stale}, False),
        ({"If-Match": "W/" + current["ETag"]}, False),
        ({"If-Unmodified-Since": long_ago}, False),
        ({"If-Match": f"{stale}, {current['ETag']}", "If-Unmodified-Since": long_ago}, True),
        ({"If-Match": "*"}, True),
        ({"If-Unmodified-Since": current["Last-Modified"]}, True),
        ({"If-Unmodified-Since": "no date"}, True),
    ]:
        for asked, status in (({"Range": "bytes=100-"}, 206), ({}, 200)):
            with client.get(DUMP, headers=headers | asked) as answer:
                assert answer.status_code == (status if holds else 412), (headers, asked)
                assert (answer.mimetype == "application/gzip") == holds
