import pytest

from madsrdf.errors import QueryError
from madsrdf.site.sparql.external.rewriting import most_values, rewritten

BASE = "http://example.org/"


@pytest.mark.parametrize(
    ("query", "sent"),
    [
        ("select*{$s a<x>#GRAPH\n}", "SELECT * { ?s a <http://example.org/x> }"),
        (
            "BASE <a/> PREFIX x: <b/> ASK { x:c\\.d x: x:e.}",
            "ASK { <http://example.org/a/b/c.d> <http://example.org/a/b/> <http://example.org/a/b/e> . }",
        ),
        ("ASK { FILTER(?a<1900&&?b>1.5e3) }", "ASK { FILTER ( ?a < 1900 && ?b > 1.5e3 ) }"),
        ("ASK { ?s ?p '''a \"SERVICE\"\n\\u00eb'''^^xsd:string }", r'ASK { ?s ?p "a \"SERVICE\"\në" }'),
        (
            "ASK { ?s <urn:a>/^(<urn:b>)/a ?o FILTER(?o/(2)) }",
            "ASK { ?s <urn:a> / ^ ( <urn:b> ) / a ?o FILTER ( ?o * 1.0 / ( 2 ) ) }",
        ),
    ],
)
def test_a_query_is_written_out_plainly(query, sent):
    assert " ".join(rewritten(query, BASE)) == sent


@pytest.mark.parametrize(
    "query",
    [
        "PREFIX b: <bif:> SELECT * { ?s b:contains 'x' }",
        "BASE <sql:a/> SELECT * { ?s <b> 'x' }",
        "SELECT * { ?s <\\u0062if:contains> 'x' }",
        "SELECT * { ?s <http://www.openlinksw.com/schemas/bif#contains> 'x' }",
        "PREFIX x: <http://example.org/> SELECT * { FILTER(false) FILTER(x:f #\n (1)) }",
        "PREFIX xsd: <http://example.org/> SELECT * { FILTER(xsd:integer(1)) }",
        "SELECT * { ?s ?p trueGRAPH ?g {} }",
        "SELECT * { \\u0047RAPH ?g {} }",
        "SELECT * FROM <urn:a> {}",
        "SELECT * { SERVICE <urn:a> {} }",
        "SELECT * { ?s ?p '\\\\u0022' }",
        "SELECT * { ?s ?p '\\u0000' }",
    ],
)
def test_what_could_reach_beyond_the_sites_graph_is_not_sent(query):
    with pytest.raises(QueryError, match="cannot be sent to the external store, because"):
        rewritten(query, BASE)


@pytest.mark.parametrize(
    ("block", "size"), [("?a {}", 0), ("?a { 'a'@en '1'^^xsd:integer <b> }", 3), ("(?a ?b) { (1 2) (UNDEF '(') }", 2)]
)
def test_the_rows_of_values_are_counted(block, size):
    assert most_values(rewritten(f"ASK {{ VALUES {block} }}", BASE)) == size
