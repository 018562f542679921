import json
import socket

import pytest
import rdflib
from pyoxigraph import QueryResultsFormat, parse, parse_query_results

import madsrdf
from madsrdf.site.sparql.external.client import PASSWORD_VARIABLE
from madsrdf.site.sparql.worker import GRAPH_FORMATS, RESULT_FORMATS
from tests.corpus import DATA
from tests.server import fetch, running_server
from tests.site.sites import assert_isomorphic, quads, run
from tests.site.sparql.external.pairs import Pair, ask, topics, wait_until_external
from tests.test_sparql_examples import FILES
from tests.virtuoso import MAX_ROWS, PASSWORD, needs_virtuoso

AUSTEN = "<authorities/samplenames/ex-p001>"
BRONTE = "Brontë, Emily, 1818-1848"


@pytest.fixture(scope="module")
def clients(tmp_path_factory, virtuoso):
    """Of the sample library with the embedded store alone, and with Virtuoso alone."""
    own, other = tmp_path_factory.mktemp("embedded"), tmp_path_factory.mktemp("external")
    with pytest.MonkeyPatch.context() as patched:
        patched.setenv(PASSWORD_VARIABLE, PASSWORD)
        Pair(other, virtuoso, "embedded_store = false").site.load(DATA)
    madsrdf.Site(own).load(DATA)
    return [madsrdf.create_app(folder).test_client() for folder in (own, other)]


def answered(client, query, accept):
    response = client.post("/sparql", data={"query": query}, headers={"Accept": accept})
    assert response.status_code == 200, response.text
    return response


def rows(client, query):
    body = answered(client, query, "application/sparql-results+json").data
    return [tuple(map(str, row)) for row in parse_query_results(body, QueryResultsFormat.JSON)]


@needs_virtuoso
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_each_example_has_the_same_rows_on_both_stores(clients, file):
    embedded, external = (sorted(rows(client, file.read_text("utf-8"))) for client in clients)
    assert embedded
    assert external == embedded


@needs_virtuoso
@pytest.mark.parametrize(
    ("query", "value"),
    [
        ("SELECT (7/2 AS ?x) {}", '"3.5"^^<xsd:decimal>'),
        ("SELECT (SUM(?n)/(COUNT(?n)) AS ?x) { VALUES ?n { 3 4 } }", '"3.5"^^<xsd:decimal>'),
        ('SELECT (1 + 7/xsd:integer("2")/2 AS ?x) {}', '"2.75"^^<xsd:decimal>'),
        (f'SELECT ?l {{ ?s skos:prefLabel "{BRONTE}"^^xsd:string, ?l }}', f'"{BRONTE}"'),
        (f'SELECT ?l {{ ?s skos:prefLabel ?l FILTER(?l = "{BRONTE}") }}', f'"{BRONTE}"'),
        (f'SELECT ?l {{ ?s skos:prefLabel ?l FILTER(?l IN ("{BRONTE}") || false) }}', f'"{BRONTE}"'),
        (f'SELECT ?l {{ VALUES ?l {{ "{BRONTE}" }} ?s skos:prefLabel ?l }}', f'"{BRONTE}"'),
        ('SELECT ?l { ?s skos:prefLabel ?l FILTER STRSTARTS(LCASE(?l), "brontë, e") }', f'"{BRONTE}"'),
        ("SELECT DISTINCT ?x { ?s owl:deprecated ?x }", '"true"^^<xsd:boolean>'),
        (
            "SELECT ('Civil service: from \"graph\" \\\\ 東京'@en AS ?x) {} # define",
            r'"Civil service: from \"graph\" \\ 東京"@en',
        ),
        (
            f"SELECT ?x {{ {AUSTEN} foaf:focus/(madsrdf:birthDate) ?x }}",
            '"1775-12-16"^^<http://id.loc.gov/datatypes/edtf/EDTF>',
        ),
    ],
)
def test_virtuosos_dialect_is_mended(clients, query, value):
    expected = value.replace("xsd:", "http://www.w3.org/2001/XMLSchema#")
    assert [rows(client, query) for client in clients] == [[(expected,)]] * 2


@needs_virtuoso
@pytest.mark.parametrize("media_type", RESULT_FORMATS)
@pytest.mark.parametrize(
    "query",
    ["ASK { ?s a skos:Concept }", "ASK { ?s a <urn:none> }", f"SELECT ?l {{ {AUSTEN} skos:altLabel ?l }} ORDER BY ?l"],
)
def test_a_table_is_the_same_in_every_format(clients, query, media_type):
    embedded, external = (answered(client, query, media_type) for client in clients)
    assert (external.headers["X-Store"], external.data) == ("external", embedded.data)


@needs_virtuoso
@pytest.mark.parametrize("media_type", GRAPH_FORMATS)
def test_a_graph_is_the_same_in_every_format(clients, media_type):
    bodies = [answered(client, f"DESCRIBE {AUSTEN}", media_type).data for client in clients]
    embedded, external = (list(parse(body, GRAPH_FORMATS[media_type])) for body in bodies)
    assert len(embedded) > 50
    assert_isomorphic(external, embedded)


@needs_virtuoso
@pytest.mark.parametrize(
    "query",
    [
        "CONSTRUCT WHERE { ?s owl:deprecated ?o }",
        "CONSTRUCT { ?s <urn:named> [ rdfs:label ?l ] } { ?s skos:prefLabel ?l }",
        "CONSTRUCT WHERE { ?s madsrdf:hasVariant ?v . ?v madsrdf:variantLabel ?l }",
        "DESCRIBE ?s { ?s a madsrdf:Geographic ; skos:prefLabel ?l }",
        f"DESCRIBE * WHERE {{ {AUSTEN} foaf:focus ?person }}",
    ],
)
def test_graphs_are_the_same_on_both_stores(clients, query):
    embedded, external = (quads(answered(client, query, "application/n-triples").data) for client in clients)
    assert embedded
    assert_isomorphic(external, embedded)


@needs_virtuoso
@pytest.mark.parametrize(
    ("query", "status", "reason"),
    [
        ("SELECT * { ?s ?p ?o }", 413, "larger than the external store will give"),
        ("CONSTRUCT WHERE { ?s ?p ?o }", 413, "larger than the external store will give"),
        # So many resources that are not described that Virtuoso would answer with little or nothing.
        (
            "DESCRIBE ?x { ?s ?p ?o VALUES ?n { 1 2 3 } "
            'BIND(IRI(CONCAT("urn:", MD5(CONCAT(STR(?s), STR(?o), STR(?n))))) AS ?x) }',
            413,
            "larger than",
        ),
        ("SELECT * { GRAPH ?g { ?s ?p ?o } }", 400, "no named graphs"),
        ("SELECT * { ?s <bif:contains> 'x' }", 400, "<bif:contains> may have a meaning"),
        (f"SELECT * {{ VALUES ?n {{ {'1 ' * 1001} }} }}", 400, "1,000 rows"),
        ("SELECT * { ?s skos:broader+ ?o }", 502, "transitive start not given"),
        ("SELECT {", 400, "cannot be parsed"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_with_no_embedded_store_what_cannot_be_had_whole_is_refused_with_its_reason(clients, query, status, reason):
    response = clients[1].post("/sparql", data={"query": query})
    assert (response.status_code, reason in response.text) == (status, True), response.text


@needs_virtuoso
def test_with_no_embedded_store_a_load_is_answered_at_once_by_the_server_and_the_command(tmp_path, virtuoso):
    pair = Pair(tmp_path, virtuoso, "embedded_store = false")
    pair.site.load(topics([1]))
    with running_server(tmp_path) as url:
        for number in (2, 3):
            pair.site.load(topics([number]))
            assert json.loads(ask(url, f'ASK {{ ?s skos:prefLabel "Topic {number}" }}').body)["boolean"] is True
        health = json.loads(fetch(f"{url}/health").body)
    assert (health["sparql"], health["external_store"]) == ("external", {"state": "in step", "changes_behind": 0})
    assert run("query", 'ASK { ?s skos:prefLabel "Topic 3" }', "--site", tmp_path).stdout == "true\n"
    assert "Topic 3" in run("query", "DESCRIBE <authorities/local/t3>", "--site", tmp_path).stdout
    pair.client.update(f"CLEAR GRAPH <{pair.client.graph}>")
    assert "run madsrdf sync" in run("query", "ASK {}", "--site", tmp_path, status=1).stderr


@needs_virtuoso
def test_queries_are_answered_from_the_store_whole_and_under_the_same_guards(tmp_path, virtuoso):
    pair = Pair(tmp_path, virtuoso, "query_seconds = 4")
    pair.site.load(topics(range(1, 200)))
    total = len(pair.site.graph)
    assert total > MAX_ROWS
    pair.client.update("INSERT DATA { GRAPH <http://example.org/private> { <urn:a> <urn:secret> 1 } }")
    with running_server(tmp_path) as url, socket.create_server(("127.0.0.1", 0)) as listener:
        wait_until_external(url)
        table = ask(url, 'SELECT ?s ?v { ?s skos:prefLabel "Topic 3" ; madsrdf:hasVariant ?v }', "text/csv")
        assert table.headers["X-Store"] == "external"
        assert table.body.decode().splitlines()[1].startswith("http://localhost:8000/authorities/local/t3,_:")
        graph = ask(url, "CONSTRUCT { ?s skos:broader ?o } WHERE { ?s skos:broader ?o }", "application/rdf+xml")
        assert (graph.headers["X-Store"], len(rdflib.Graph().parse(data=graph.body, format="xml"))) == ("external", 199)
        assert json.loads(ask(url, 'ASK { ?s skos:prefLabel "Nothing" }').body)["boolean"] is False

        assert len(json.loads(ask(url, "SELECT * { ?s ?p ?o }").body)["results"]["bindings"]) == total
        assert ask(url, "CONSTRUCT WHERE { ?s ?p ?o }", "application/n-triples").body.count(b"\n") == total
        endless = (
            "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(CONCAT(STR(?c), STR(?f)) = STR(?i)) }"
        )
        assert ask(url, endless).status == 503

        for pattern in (
            "{ ?s <urn:secret> ?o }",
            "{ GRAPH ?g { ?s <urn:secret> ?o } }",
            "FROM <http://example.org/private> { ?s ?p ?o }",
        ):
            assert json.loads(ask(url, f"ASK {pattern}").body)["boolean"] is False
        target = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        for refused in (
            f"SELECT * {{ SERVICE <{target}> {{ ?s ?p ?o }} }}",
            f'DEFINE get:soft "replace" SELECT * FROM <{target}> {{ ?s ?p ?o }}',
            f'SELECT (<bif:http_get>("{target}") AS ?x) {{}}',
            f"CLEAR GRAPH <{pair.client.graph}>",
        ):
            assert ask(url, refused).status in (400, 403)
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()
