import socket
import threading
from contextlib import suppress

import pytest
from pyoxigraph import Store

from madsrdf.errors import QueryError
from madsrdf.site.sparql.guard import guarded
from madsrdf.site.sparql.worker import Request, evaluate, serialised

BASE = "http://example.org/"


@pytest.fixture
def listener():
    """An address on loopback, and the connections that were made to it."""
    seen, done = [], threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(0.02)

        def accept():
            while not done.is_set():
                with suppress(TimeoutError), server.accept()[0] as connection:
                    seen.append(connection.getpeername())

        thread = threading.Thread(target=accept)
        thread.start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}/", seen
        done.set()
        thread.join()


def answer(query, **dataset):
    request = Request(query, BASE, "", "text/csv", "application/n-triples", **dataset)
    return serialised(evaluate(Store(), request), request)[1].decode()


def test_without_the_guard_the_listener_would_be_called(listener):
    url, seen = listener
    with suppress(OSError, RuntimeError):
        list(Store().query(f"SELECT * {{ SERVICE <{url}> {{ ?s ?p ?o }} }}"))
    assert seen


@pytest.mark.parametrize(
    "query",
    [
        "SELECT * { SERVICE <URL> { ?s ?p ?o } }",
        "ASK{sErViCe<URL>{?s ?p ?o}}",
        "ASK { SERVICE SILENT <URL> { ?s ?p ?o } }",
        "ASK { SERVICESILENT<URL>{ ?s ?p ?o } }",
        "ASK { SERVICE # a comment\n <URL> { ?s ?p ?o } }",
        "ASK { # a comment\rSERVICE <URL> { ?s ?p ?o } }",
        r"ASK { \u0053ERVICE <URL> { ?s ?p ?o } }",
        r"ASK { SERV\U00000049CE <URL> { ?s ?p ?o } }",
        r"ASK { \u005Cu0053ERVICE <URL> { ?s ?p ?o } }",
        r"ASK { \u+053ERVICE <URL> { ?s ?p ?o } }",
        "PREFIX : <URL> ASK { SERVICE:x { ?s ?p ?o } }",
        "PREFIX : <URL> PREFIX service: <URL> ASK { service:x { ?s ?p ?o } }",
        "BASE <URL> ASK { SERVICE <> { ?s ?p ?o } }",
        "ASK { VALUES ?u { <URL> } SERVICE ?u { ?s ?p ?o } }",
        "ASK { OPTIONAL { ?a ?b 1SERVICE <URL> { ?s ?p ?o } } }",
        "ASK { OPTIONAL { ?a ?b trueSERVICE <URL> { ?s ?p ?o } } }",
        "ASK { BIND('#' AS ?a) SERVICE <URL> { ?s ?p ?o } }",
        'ASK { BIND("""a"b""" AS ?a) SERVICE <URL> { ?s ?p ?o } BIND("c" AS ?c) }',
        r"ASK { BIND(rdf:a\# AS ?a) SERVICE <URL> { ?s ?p ?o } }",
        "ASK { VALUES ?u { <URL> } FILTER(false<EXISTS{SERVICE?u{}}||2>1) }",
        "SELECT (EXISTS { SERVICE <URL> { ?s ?p ?o } } AS ?x) {}",
        "SELECT * { VALUES ?a { 1 2 } } ORDER BY (EXISTS { SERVICE <URL> { ?s ?p ?o } })",
        "CONSTRUCT { ?s ?p ?o } { { SELECT * { SERVICE <URL> { ?s ?p ?o } } } }",
        "DESCRIBE ?s { SERVICE <URL> { ?s ?p ?o } }",
        "ASK { SERVICE <URL> { ?s ?p ?o } } # zervice qervice xervice jervice kervice wervice",
        "LOAD <URL>",
        "prefix a: <URL> load silent a:b into graph a:c",
        r"\u004COAD <URL>",
        "ASK {} ; LOAD <URL>",
    ],
)
def test_it_is_refused_and_nothing_is_called(listener, query):
    url, seen = listener
    with pytest.raises(QueryError) as refusal:
        answer(query.replace("URL", url))
    assert (refusal.value.status, seen) == (400, [])


def test_a_graph_that_is_named_is_empty_and_never_fetched(listener, tmp_path):
    url, seen = listener
    (file := tmp_path / "data.nt").write_text("<a:s> <a:p> <a:o> .\n")
    anywhere = "{ { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    for name in (url, file.as_uri()):
        for clause in ("FROM", "from named", r"\u0046ROM"):
            assert answer(f"SELECT ?s {clause} <{name}> {anywhere}") == "s\r\n"
        assert answer(f"SELECT ?s {anywhere}", default_graphs=[name], named_graphs=[name]) == "s\r\n"
        assert answer(f"DESCRIBE <{name}>") == ""
    assert seen == []


@pytest.mark.parametrize(
    ("query", "value"),
    [
        ('SELECT ("Civil SERVICE" AS ?x) {}', "Civil SERVICE"),
        ("SELECT ?service { BIND(1 AS ?service) } # SERVICE <a:b> {}", "1"),
        ("PREFIX service: <a:service/> SELECT (service:Service AS ?x) {}", "a:service/Service"),
        ("SELECT (1 AS ?service) (2 AS ?Service) (3 AS ?zervice) {}", "1,2,3"),
        (r'SELECT ("\\u0053ervice" AS ?x) {}', r"\u0053ervice"),
    ],
)
def test_the_word_may_be_used_for_anything_else(query, value):
    assert answer(query).splitlines()[1] == value


def test_the_guard_does_not_run_the_query():
    """Were it run, this would take years."""
    tables = " ".join(f"VALUES ?v{number} {{ 0 1 2 3 4 5 6 7 8 9 }}" for number in range(16))
    query = f"SELECT (COUNT(*) AS ?services) {{ {tables} }}"
    assert guarded(query, BASE) == query


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("ASK { SERVICE <a:b> {} }", "SERVICE is not allowed"),
        (r"ASK { \u0053ERVICE SILENT ?x {} }", "SERVICE is not allowed"),
        ("PREFIX a: <a:> # note\nDELETE WHERE { ?s ?p ?o }", "read-only"),
        ('PREFIX service: <a:>\nASK { ?service service:service "service" ', "at line 2,"),
    ],
)
def test_the_refusal_names_the_cause(query, words):
    with pytest.raises(QueryError, match=words):
        answer(query)
