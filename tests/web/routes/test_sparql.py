import json

import pytest
import rdflib
from pyoxigraph import QueryResultsFormat, parse_query_results
from rdflib.compare import isomorphic
from SPARQLWrapper import CSV, GET, JSON, JSONLD, POST, RDFXML, TURTLE, XML, SPARQLWrapper

from tests.web.library import BASE, DVORAK, MADS, RECORDS, TWAIN, client_of, graph_of, loaded, sparql, statements

LABEL = f"SELECT ?label {{ <{BASE}{DVORAK}> madsrdf:authoritativeLabel ?label }}"
HEADING = "Dvořák, Antonín, 1841-1904"
GRAPH_TYPES = {
    "ttl": "text/turtle",
    "nt": "application/n-triples",
    "rdf": "application/rdf+xml",
    "jsonld": "application/ld+json",
}
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")


@pytest.mark.parametrize(
    "media_type", ["application/sparql-results+json", "application/sparql-results+xml", "text/tab-separated-values"]
)
def test_results(library_client, media_type):
    answer = library_client.get(sparql(LABEL), headers={"Accept": f"{media_type};charset=utf-8, */*;q=0.1"})
    assert (answer.content_type, answer.headers["Vary"]) == (f"{media_type}; charset=utf-8", "Accept")
    rows = parse_query_results(answer.data, QueryResultsFormat.from_media_type(media_type))
    assert [row["label"].value for row in rows] == [HEADING]


@pytest.mark.parametrize("suffix", GRAPH_TYPES)
def test_a_graph_is_the_same_in_each_format(library_client, library_site, suffix):
    answer = library_client.get(sparql("CONSTRUCT WHERE { ?s ?p ?o }"), headers={"Accept": GRAPH_TYPES[suffix]})
    expected = statements(b"".join(library_site.dump("nt")))
    assert answer.mimetype == GRAPH_TYPES[suffix]
    assert statements(answer.data, suffix) == expected
    assert len(graph_of(answer.data, suffix)) == len(expected)


@pytest.mark.parametrize("suffix", GRAPH_TYPES)
def test_the_service_description(library_client, suffix):
    graph = graph_of(library_client.get("/sparql", headers={"Accept": GRAPH_TYPES[suffix]}).data, suffix)
    assert list(graph.objects(None, SD.endpoint)) == [rdflib.URIRef("http://localhost/sparql")]
    assert list(graph.objects(None, SD.supportedLanguage)) == [SD.SPARQL11Query]


def test_download_takes_the_place_of_accept(library_client):
    answer = library_client.get(sparql(LABEL, download="csv"), headers={"Accept": "text/html"})
    assert answer.text == f'label\r\n"{HEADING}"\r\n'
    assert answer.headers["Content-Disposition"] == 'attachment; filename="results.csv"'


@pytest.mark.parametrize(
    ("path", "status", "words"),
    [
        (sparql("SELECT ?s {\n?s ?p }"), 400, "at line 2, column 6: a part is missing"),
        (sparql(""), 400, "cannot be parsed"),
        (sparql(LABEL, download="pdf"), 400, "csv, tsv"),
        (sparql(LABEL, download="ttl"), 406, "text/csv"),
        (sparql("DESCRIBE <a:b>", download="csv"), 406, "text/turtle"),
        (sparql("ASK {}", **{"default-graph-uri": "not an IRI"}), 400, "cannot be run"),
        (sparql("SELECT (<a:unknown>(1) AS ?x) {}"), 400, "a:unknown"),
        (sparql("INSERT DATA { <a:s> <a:p> 1 }"), 400, "read-only"),
        ("/sparql?update=CLEAR+ALL", 403, "read-only"),
    ],
)
def test_a_refusal_says_why_and_is_not_cached(library_client, path, status, words):
    answer = library_client.get(path)
    assert (answer.status_code, answer.headers["Cache-Control"]) == (status, "no-store")
    assert words in answer.text


@pytest.mark.parametrize(("length", "words"), [(100_001, "100,000 characters"), (2**20 + 1, "1 MB")])
def test_a_long_query_is_refused(library_client, length, words):
    answer = library_client.post("/sparql", data="ASK {}".ljust(length), content_type="application/sparql-query")
    assert (answer.status_code, words in answer.text) == (413, True)


def test_an_answer_is_reused_only_until_the_site_changes(tmp_path):
    site = loaded(tmp_path, RECORDS[0])
    client = client_of(site)
    paths = (sparql("SELECT ?label { ?s a madsrdf:Authority; madsrdf:authoritativeLabel ?label }"), f"{TWAIN}.nt")
    known = {path: {"If-None-Match": client.get(path).headers["ETag"]} for path in paths}
    assert [client.get(path).headers["Cache-Control"] for path in paths] == ["public, no-cache"] * 2
    assert [client.get(path, headers=known[path]).status_code for path in paths] == [304, 304]
    assert client.post("/sparql", data={"query": "ASK {}"}).headers["Cache-Control"] == "no-store"
    loaded(tmp_path, RECORDS[0].replace("Twain, Mark", "Clemens, Samuel"), cache_seconds=60)
    assert all("Clemens, Samuel" in client.get(path, headers=known[path]).text for path in paths)
    assert client_of(site).get(paths[0]).headers["Cache-Control"] == "public, max-age=60"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("method", [GET, POST])
def test_sparqlwrapper(library_url, method):
    def ask(query, wanted):
        client = SPARQLWrapper(f"{library_url}/sparql", returnFormat=wanted)
        client.setMethod(method)
        client.setQuery(query.replace(BASE, library_url))
        return client.queryAndConvert()

    assert ask(LABEL, JSON)["results"]["bindings"][0]["label"]["value"] == HEADING
    assert ask(LABEL, XML).getElementsByTagName("literal")[0].firstChild.data == HEADING
    assert HEADING in ask(LABEL, CSV).decode()
    construct = f"CONSTRUCT WHERE {{ <{BASE}{DVORAK}> madsrdf:authoritativeLabel ?label }}"
    for graph in (ask(construct, RDFXML), ask(construct, JSONLD), graph_of(ask(construct, TURTLE))):
        assert [str(label) for label in graph.objects()] == [HEADING]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("path", [DVORAK, "/rwo/agents/n99000002", "/bibs/b1", "/authorities/names"])
def test_rdflib_dereferences_a_uri(library_url, path):
    graph = rdflib.Graph().parse(library_url + path)
    assert (rdflib.URIRef(library_url + path), rdflib.RDF.type, None) in graph
    for name in ("turtle", "xml", "nt", "json-ld"):
        assert isomorphic(rdflib.Graph().parse(library_url + path, format=name), graph), name


def test_relative_iris_begin_at_the_base(library_client):
    query = f"ASK {{ <{TWAIN[1:]}> a <{MADS.PersonalName}> }}"
    assert json.loads(library_client.get(sparql(query)).data)["boolean"] is True
