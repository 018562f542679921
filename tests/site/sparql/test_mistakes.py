import random

import pytest

from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.guard import check
from madsrdf.site.sparql.mistakes.queries import QueryReader
from madsrdf.site.sparql.tokens import flat_tokens
from tests.corpus import ROOT

BASE = "http://example.org/"
KNOWN = {**PREFIXES, "text": "http://jena.apache.org/text#"}

# ☞ stands where the mistake is.
MISTAKES = {
    "☞": "it is empty",
    "SELECT☞": "the query ends where * or a variable",
    "SELECT ?s ☞{\n  ?s ?p ?o": "this { is never closed",
    "SELECT ?s { ?s ?p ?o }\n☞}": "this } closes nothing",
    "SELECT ?s { ?s ?p ?o FILTER☞(BOUND(?o) }": "this ( needs a ) before the }",
    "SELECT ?s {\r\n  ?s ☞foo:bar ?o }": "the prefix foo: is not declared; put PREFIX foo:",
    "SELECT ?s { ?s ☞madsrfd:see ?o }": "did you mean madsrdf:?",
    "SELECT ?s {\n  ?s ?p ?o☞ # why\n  ?s ?q ?r }": "needs a full stop",
    "SELECT ?s☞, ?p { ?s ?p ?o }": "not commas",
    'SELECT ?s { ?s ?p ☞"Twain }': "not closed on the same line",
    "SELECT ?s { ?s ?p ☞“Emma” }": "typographic quotation mark",
    "SELECT ?s { ?s ?p ☞“Emma: a novel” }": "typographic quotation mark",
    "SELECT ?s { ?s☞\xa0?p ?o }": "no-break space",
    "☞selct ?s { ?s ?p ?o }": "selct is not a word of SPARQL; did you mean SELECT?",
    "SELECT ?s ☞WERE { ?s ?p ?o }": "did you mean WHERE?",
    "SELECT ?s { ?s ?p ?o ☞OPTINAL { ?s ?q ?r } }": "did you mean OPTIONAL?",
    "SELECT ☞COUNT(?s) { ?s ?p ?o }": "(COUNT(?x) AS ?result)",
    "SELECT (COUNT(?s)☞) { ?s ?p ?o }": "AS and a new variable",
    "☞SELECT ?p (COUNT(?s) AS ?n) { ?s ?p ?o }": "only the variables that GROUP BY lists",
    "☞SELECT * { ?s ?p ?o } GROUP BY ?s": "SELECT * cannot go with GROUP BY",
    "☞SELECT (1 AS ?s) { ?s ?p ?o }": "already in use",
    "☞SELECT ?s ?s { ?s ?p ?o }": "the same variable twice",
    "SELECT ?s { ?s ?p ?o } LIMIT 5 ☞ORDER BY ?s": "come in this order",
    "SELECT ?s { ?s ?p ?o ☞LIMIT 5 }": "LIMIT belongs after the }",
    "SELECT ?s { ?s ?p ?o } ☞FILTER(?o)": "FILTER belongs inside",
    "SELECT ?s { ?s ?p ?o } ORDER BY ?s ☞DESC": "ORDER BY DESC(?name)",
    "SELECT ?s { ?s ?p ☞http://example.org/a }": "a URI must be between < and >",
    "SELECT ?s { ?s ?p ☞<http://example.org/a b> }": "no spaces",
    "SELECT ?s { ?s ?p ☞Twain }": 'write ?Twain for a variable, or "Twain" for a text',
    "SELECT ?s { ?s skos:prefLabel☞ }": "a part is missing",
    'SELECT ?s { ?s ?p "é猫" ☞?x }': "one part too many",
    "SELECT ?s { ?s ?p ?o FILTER ☞?o = 1 }": "goes in parentheses",
    "SELECT ?s { ?s ?p ?o FILTER(?o ☞== 1) }": "= in place of ==",
    "SELECT ?s { ?s ?p ?o FILTER(?o = 1 ☞and ?o = 2) }": "&& in place of and",
    "SELECT ?s { ?s ?p ?o FILTER(☞CONTAIN(?o, 'a')) }": "did you mean CONTAINS?",
    "SELECT ?s { ?s ?p ?o FILTER(REGEX(?o, '☞\\d')) }": "a backslash in a text must be doubled",
    "☞@prefix a: <a:> . ASK {}": "@prefix is Turtle",
    "PREFIX ☞a <a:> ASK {}": "ends in a colon",
    "PREFIX a: <a:> ☞. ASK {}": "remove the “.”",
}
# With the examples, these use every part of the grammar.
RIGHT = [
    *(path.read_text(encoding="utf-8") for path in sorted((ROOT / "templates/examples").glob("*.rq"))),
    "BASE <a:b> PREFIX : <c:> DESCRIBE :a ?b <c> FROM <d> FROM NAMED :e",
    "CONSTRUCT { ?s a [ rdf:value (1 -2.5 true) ; ] . _:b ?p 'x'@en , '1'^^xsd:int } WHERE { [] ?p () . [ ?p ?s ] }",
    "CONSTRUCT WHERE { ?s ?p ?o ;; ?q ?r . } OFFSET 1 LIMIT 2",
    "ASK { ?s (^skos:broader|!(a|^rdf:type))+/skos:related? ?o MINUS { GRAPH ?g { } } { } UNION { } . }",
    "ASK { FILTER((?a<1)&&?b>2 || !BOUND(?c) || ?a -1 * +?b NOT IN (1, 2) || ?a IN ()) FILTER NOT EXISTS { } }",
    "ASK { FILTER xsd:boolean(?a) BIND(IF(?a<=2, NOW(), -?b) AS ?c) VALUES ?d { 1 UNDEF } { SELECT * { } LIMIT 1 } }",
    """select distinct ?s (group_concat(distinct ?o; separator=",") as ?all) (count(*) as ?n) { ?s ?p ?o }
    group by ?s (str(?p) as ?q) lang(?o) having (count(*) > 1) (true) order by desc(?n) ?s values (?s ?t) { (1 2) }""",
]


def refusal_of(query):
    with pytest.raises(QueryError) as refused:
        check(query, BASE, KNOWN)
    return refused.value


@pytest.mark.parametrize(("marked", "words"), MISTAKES.items(), ids=range(len(MISTAKES)))
def test_a_common_mistake_is_named_at_its_own_line_and_column(marked, words):
    lines = marked.partition("☞")[0].split("\n")
    line, column = len(lines), len(lines[-1]) + 1
    error = refusal_of(marked.replace("☞", ""))
    assert error.place == (line, column)
    assert f"at line {line}, column {column}: " in str(error) and words in str(error)


@pytest.mark.parametrize("query", RIGHT, ids=range(len(RIGHT)))
def test_nothing_that_is_right_is_blamed(query):
    check(query, BASE, KNOWN)
    reader = QueryReader(query, KNOWN)
    reader.query()
    assert reader.position == len(reader.tokens) - 1


def test_syntax_of_a_later_sparql_is_not_blamed_for_another_mistake():
    error = refusal_of("ASK { << ?s ?p ?o >> ?q ?r .\n?s ?p }")
    assert error.place[0] == 2 and "here or shortly before" in str(error)


def test_any_damage_gets_one_plain_line_with_a_place_in_the_query():
    chance, refused = random.Random(7), 0
    for _ in range(1500):
        query = chance.choice(RIGHT)
        cut, put = chance.choices(list(flat_tokens(query)), k=2)
        damaged = query[: cut.start] + chance.choice(["", f" {put.text} "]) + query[cut.end :]
        try:
            check(damaged, BASE, KNOWN)
        except QueryError as error:
            refused += 1
            assert 1 <= error.place[0] <= damaged.count("\n") + 1, damaged
            assert "expected" not in str(error) and len(str(error)) < 250, damaged
        else:
            QueryReader(damaged, KNOWN).query()
    assert refused > 700
