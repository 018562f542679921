import random
import re

import pytest
from click.testing import CliRunner
from pyoxigraph import Store

from madsrdf import Site, create_app
from madsrdf.cli import main
from madsrdf.errors import QueryError
from madsrdf.rdf.terms import PREFIXES
from madsrdf.site.sparql.planning import labels, planned
from tests.corpus import DATA
from tests.linking.library import AUSTEN, AUSTEN_ID, BASE, CATS, NAMES, TWAIN, Library, name, subject
from tests.site.sparql.asking import Asker

JANE, MARK, SAMUEL = "Austen, Jane, 1775-1817", "Twain, Mark, 1835-1910", "Clemens, Samuel, 1835-1910"
EMILY, ADDAMS, OPERA = "Brontë, Emily", "Addams, Jane", "Austin Opera"
ODD = 'Odd \\u0022 "} } SERVICE <a> { #'


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("planning") / "site").load(
        *(TWAIN, AUSTEN, CATS),
        name("n80000001", f"100 1 $a{EMILY}", "700 17$aEquivalent, Emily$2gnd"),
        name("n80000002", f"100 1 $a{ADDAMS}"),
        name("n80000003", f"110 2 $a{OPERA}"),
        name("n80000004", f"110 2 $a{ODD}"),
        name("n80000005", "100 1 $aGone, Jane", status="d"),
        name("n80000006", "100 0 $a夏目漱石"),
        subject("sh80000007", "150   $ade Havilland aircraft"),
    )
    return Asker(library.path)


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("BRONTE", [EMILY]),
        ("jane austen", [JANE, ADDAMS]),
        ("jane OR twain", [ADDAMS, JANE, MARK]),
        ("jane AND austen", [JANE]),
        ("+jane twain", [ADDAMS, JANE]),
        ("jane -austen", [ADDAMS]),
        ("jane AND NOT austen", [ADDAMS]),
        ("(austen OR twain) AND 1910", [MARK]),
        ("aust*", [OPERA, JANE]),
        ("aust", []),
        ('"austen jane"', [JANE]),
        ('"jane austen"', []),
        ("1775-1817", [JANE]),
        ("漱石", ["夏目漱石"]),
        ("石漱", []),
        ("odd", [ODD]),
        ('"twain: mark?"', [MARK]),
        ("equivalent", []),
        ("clemens", []),
    ],
)
def test_the_search_text_means_what_it_does_to_lucene(ask, text, found):
    assert ask.search(f"skos:prefLabel '{text}'") == found


def test_properties_languages_and_the_limit_choose_among_the_labels(ask):
    assert ask.search("'1910'") == [SAMUEL, MARK]
    assert ask.search("'1910' 1") == [MARK]
    assert ask.search("skos:altLabel '1910' 1") == [SAMUEL]
    assert ask.search("skos:hiddenLabel 'jane'") == ["Gone, Jane"]
    assert ask.search("madsrdf:deprecatedLabel 'jane'") == ["Gone, Jane"]
    assert ask.search("'cats twain' 'lang:en'") == ask.search("'cats twain'@en") == ["Cats"]
    assert ask.search("'cats twain' 'lang:none'") == [MARK]


@pytest.mark.parametrize(
    "pattern",
    [
        "?s text:query 'austen'",
        "$s <http://jena.apache.org/text#query> '''austen''' .",
        "?s a madsrdf:PersonalName ; t:query ('austen' 5) ; skos:prefLabel [] ;",
        "FILTER((1<2)&&?s!=3&&4>3) ?s t:query 'austen' # a comment with } in it\n",
        "?s t:query 'jane' ; t:query 'aust*'",
        "{ SELECT ?s { (?s) t:query 'austen' } } UNION { ?s t:query 'nobody' }",
        "?s a madsrdf:Authority FILTER EXISTS { ?s t:query 'austen' }",
        "?s t:query 'jane' MINUS { ?s t:query 'addams gone' }",
    ],
)
def test_a_search_may_stand_wherever_a_triple_may(ask, pattern):
    assert ask(f"PREFIX t: <http://jena.apache.org/text#> SELECT ?s {{ {pattern} }}") == [f"{NAMES}/{AUSTEN_ID}"]


def test_no_hits_are_counted_as_none(ask):
    assert ask("SELECT (COUNT(*) AS ?n) { ?s text:query 'nobody' ; skos:prefLabel ?l }") == ["0"]
    assert ask("SELECT (COUNT(*) AS ?n) { ?s skos:prefLabel ?l FILTER (?l = 'nobody') }") == ["0"]


def test_headings_come_in_filing_order(ask):
    assert ask.filed("madsrdf:PersonalName 4") == [ADDAMS, JANE, EMILY, MARK]
    assert ask.filed("'BRONTE' 4") == [EMILY, "Cats", "de Havilland aircraft", ODD]
    assert ask.filed("madsrdf:Topic madsrdf:CorporateName 2") == [OPERA, "Cats"]
    assert ask.filed("madsrdf:PersonalName madsrdf:deprecatedLabel") == ["Gone, Jane"]
    assert ask.filed("'aus*'") == [JANE, OPERA]
    assert ask.filed("skos:prefLabel skos:altLabel 'c*'") == ["Cats", SAMUEL]
    assert ask.filed("</authorities/subjects>") == ["Cats", "de Havilland aircraft"]


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("?s text:query 'austin~1'", "~ cannot be used"),
        ("?s text:query 'a*n'", "* cannot be used"),
        ("?s text:query '*'", "* cannot be used"),
        ("?s text:query 'label:austen'", ": cannot be used"),
        ("?s text:query '\"austen'", '" cannot be used'),
        ("?s text:query 'a AND b OR c'", "use parentheses"),
        ("?s text:query '(a'", "do not pair"),
        ("?s text:query 'a AND'", "AND needs a word"),
        ("?s text:query '-a'", "needs a word to look for"),
        ("?s text:query ()", "no text"),
        ("?s text:query (rdfs:label 'a')", "is not indexed"),
        ("?s text:query ('a' 'highlight:')", "second string"),
        ("?s text:query ('a' 10001)", "limit must be"),
        ("?s text:query ?words", "?words cannot be an argument"),
        ("?s text:query 'a', 'b'", "pattern of its own"),
        ("?s foaf:focus/text:query 'a'", "pattern of its own"),
        ("?s foaf:focus [ text:query 'a' ]", "pattern of its own"),
        ("(?s ?s) text:query 'a'", "pattern of its own"),
        ("<a> text:query 'a'", "pattern of its own"),
        ("?s mx:inFilingOrder (madsrdf:Authority)", "is not a type of heading"),
        ("?s text:query 'a' . SERVICE <urn:x:nowhere> { ?s ?p ?o }", "SERVICE is not allowed"),
        ("{" * 101 + "?s text:query 'a'" + "}" * 101, "too deeply nested"),
    ],
)
def test_what_cannot_be_answered_is_refused(ask, pattern, message):
    with pytest.raises(QueryError, match=re.escape(message)):
        ask(f"SELECT * {{ {pattern} }}")


def test_a_mistake_is_placed_in_what_was_typed(ask):
    with pytest.raises(QueryError) as refused:
        ask("SELECT * {\n?s text:query (\n'jane'\n) .\n?s ?p }")
    assert refused.value.place[0] == 5


def test_too_many_hits_are_refused_and_not_cut(ask, monkeypatch):
    monkeypatch.setattr(labels, "MOST_LABELS", 2)
    assert len(ask.search("'1910'")) == len(ask.search("'jane' 2")) == 2
    with pytest.raises(QueryError, match="more than 2 labels fit"):
        ask.search("'jane'")


def test_strings_and_comments_are_left_alone():
    query = "SELECT * { ?s ?p \"text:query\", '''a' FILTER(?s = 'b')''' # ?s text:query 'a'\n}"
    assert planned(query, BASE, "") == query


@pytest.mark.parametrize("label", ["skos:prefLabel", "skos:altLabel", "skos:hiddenLabel", "madsrdf:deprecatedLabel"])
def test_the_indexes_have_just_the_labels_that_the_triples_have(sample, label):
    stated = sample.terms(f'SELECT ?s ?l {{ ?s {label} ?l FILTER CONTAINS(STR(?s), "/authorities/") }}')
    assert stated
    filed = sample.terms(f"SELECT ?s ?l {{ (?s ?n ?l) mx:inFilingOrder ({label}) }}")
    assert sorted(filed, key=str) == sorted(stated, key=str)


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "site"
    Site(path).load(DATA)
    return Asker(path)


@pytest.mark.parametrize("test", ["?l = 'a'", "'a'@en = ?l", "sameTerm(?l, 'a')", "?l IN ('a', 'b') && ?s != ?l"])
def test_a_filter_for_a_whole_label_becomes_a_look_up(test):
    assert "VALUES ?l" in planned(f"SELECT * {{ ?s skos:prefLabel ?l FILTER ({test}) }}", BASE, "")


def test_a_look_up_never_changes_the_answer():
    store, chance = Store(), random.Random(1)
    store.update("INSERT DATA { <x:1> <x:p> 'a', 'b', 'a'@en, 1 ; <x:q> 'b' . <x:2> <x:q> 'a' . <x:3> <x:p> 'b' }")
    tests = ["?l = 'a'", "?l = 'a'@EN", "?m = 'b'", "?l IN ('a', \"a\", 'b')", "?l NOT IN ('a')", "!(?l = 'a')"]
    tests += ["?l != 'a'", "STR(?l) = 'a'", "?l = '01'^^xsd:integer", "sameTerm('b', ?l)", "(1<2)", "(2>1)", "?l = ?m"]
    parts = ["?s <x:p> ?l .", "?s <x:q> ?m .", "OPTIONAL { ?s <x:p> ?l }", "MINUS { ?s <x:q> ?l }", "?s <x:q>? ?l ."]
    parts += ["{ ?s <x:p> ?l } UNION { ?s <x:q> ?m }", "FILTER NOT EXISTS { ?s <x:q> ?m FILTER (?m = 'a') }"]
    parts += ["OPTIONAL { ?s <x:q> ?m FILTER (?l = 'a' && ?m = 'b') }", "OPTIONAL { ?s <x:q> ?l FILTER (?l = 'b') }"]
    changed = 0
    for _ in range(1500):
        condition = chance.choice(["&&", "&&", "||"]).join(chance.sample(tests, chance.randint(1, 3)))
        chosen = [*chance.sample(parts, chance.randint(1, 3)), f"FILTER ({condition})"]
        query = f"SELECT ?s ?l ?m {{ {' '.join(chance.sample(chosen, len(chosen)))} }}"
        plan = planned(query, BASE, "")
        changed += plan != query
        before, after = (sorted(map(str, store.query(text, prefixes=PREFIXES))) for text in (query, plan))
        assert before == after, query
    assert changed > 300


def test_the_endpoint_the_command_and_the_graph_all_search(ask):
    query = "SELECT ?s { ?s text:query 'austen' ; a madsrdf:PersonalName }"
    austen = f"{NAMES}/{AUSTEN_ID}"
    response = (
        create_app(ask.path).test_client().get("/sparql", query_string={"query": query}, headers={"Accept": "text/csv"})
    )
    assert response.text.split() == ["s", austen]
    printed = CliRunner().invoke(main, ["query", query, "--to", "csv", "--site", ask.path])
    assert printed.stdout.split() == ["s", austen]
    assert [str(row.s) for row in Site(ask.path).graph.query(query)] == [austen]
