"""The W3C's SPARQL 1.1 Protocol tests, against the running server."""

import http.client
from contextlib import closing
from pathlib import Path

import pytest
import rdflib
from pyoxigraph import NamedNode, QueryResultsFormat, RdfFormat, Store, parse, parse_query_results

from madsrdf.site.directory import SiteDirectory
from madsrdf.site.sparql import checksums
from tests.corpus import STANDARDS
from tests.server import running_server
from tests.web.library import RECORDS, loaded

pytestmark = pytest.mark.needs("sparql-protocol")

FOLDER = STANDARDS / "sparql-protocol"
MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")

READ_ONLY = "it needs SPARQL Update, which the endpoint refuses"
EXCEPTIONS = {
    "update_dataset_default_graph": READ_ONLY,
    "update_dataset_default_graphs": READ_ONLY,
    "update_dataset_named_graphs": READ_ONLY,
    "update_dataset_full": READ_ONLY,
    "update_post_form": READ_ONLY,
    "update_post_direct": READ_ONLY,
    "update_base_uri": READ_ONLY,
}

MANIFEST = rdflib.Graph().parse(FOLDER / "manifest.ttl") if FOLDER.is_dir() else rdflib.Graph()
TESTS = {test.partition("#")[2]: test for tests in MANIFEST.objects(None, MF.entries) for test in MANIFEST.items(tests)}


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """A site has no named graphs, so the suite's are put into its snapshot."""
    site = loaded(tmp_path_factory.mktemp("protocol"), RECORDS[0])
    with SiteDirectory(site.directory).view() as view:
        store = Store(view.snapshot_path)
    for data in MANIFEST.objects(None, UT.graphData):
        graph = NamedNode(str(MANIFEST.value(data, rdflib.RDFS.label)))
        store.load(path=FOLDER / MANIFEST.value(data, UT.graph).rpartition("/")[2], to_graph=graph)
    store.flush()
    del store
    checksums.write(Path(view.snapshot_path), None)
    with running_server(site.directory) as url:
        yield url.removeprefix("http://")


def requests_of(name):
    return list(MANIFEST.items(MANIFEST.value(MANIFEST.value(TESTS[name], MF.action), HT.requests)))


def send(address, request):
    headers = {
        str(MANIFEST.value(header, HT.fieldName)): str(MANIFEST.value(header, HT.fieldValue))
        for headers in MANIFEST.objects(request, HT.headers)
        for header in MANIFEST.items(headers)
    }
    body = MANIFEST.value(request, HT.body)
    data = body and str(MANIFEST.value(body, CNT.chars)).encode(MANIFEST.value(body, CNT.characterEncoding))
    path = MANIFEST.value(request, HT.absolutePath).replace("/sparql/", "/sparql", 1)
    with closing(http.client.HTTPConnection(address, timeout=120)) as connection:
        connection.request(str(MANIFEST.value(request, HT.methodName)), path, data, headers)
        answer = connection.getresponse()
        return answer.status, answer.headers.get_content_type(), answer.read()


def test_the_whole_suite_is_read():
    assert len(TESTS) == 34
    assert EXCEPTIONS.keys() <= TESTS.keys()


@pytest.mark.parametrize("name", [name for name in TESTS if name not in EXCEPTIONS])
def test_passes(address, name):
    [request] = requests_of(name)
    expected = MANIFEST.value(request, HT.resp)
    status, media_type, body = send(address, request)
    assert f"{status // 100}xx" in {code[-3:] for code in MANIFEST.objects(expected, MF.expectedStatus)}, body
    kind = str(MANIFEST.value(expected, MF.expectedFormat))
    if kind == "RDF":
        assert all(quad.subject for quad in parse(body, RdfFormat.from_media_type(media_type)))
    elif kind in ("boolean", "tabular"):
        result = parse_query_results(body, QueryResultsFormat.from_media_type(media_type))
        assert hasattr(result, "variables") == (kind == "tabular")
        if (boolean := MANIFEST.value(expected, MF.expectedBoolean)) is not None:
            assert bool(result) == boolean.value


@pytest.mark.parametrize("name", EXCEPTIONS)
def test_an_exception_is_refused_plainly(address, name):
    status, _, body = send(address, requests_of(name)[0])
    assert (status, b"read-only" in body) == (403, True)
