import csv
import io
import json

import pytest
from pyoxigraph import RdfFormat

from madsrdf import Site
from tests.records import authority, stream
from tests.site.sites import BASE, MADSRDF, assert_isomorphic, dump, quads, run

LABELS = "SELECT ?uri ?label { ?uri madsrdf:authoritativeLabel ?label } ORDER BY ?uri"
ROWS = [[f"{BASE}/authorities/local/a1", 'Owls, "Barn"'], [f"{BASE}/authorities/local/a2", "Émeus"]]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    made = Site(tmp_path_factory.mktemp("site"))
    made.load(stream(authority("a1", '150   $aOwls, "Barn"'), authority("a2", "150   $aÉmeus")))
    return made


def query(site, *arguments, **options):
    return run("query", *arguments, "--site", site.directory, **options)


def test_a_table_is_the_default(site):
    head, _, *lines = query(site, LABELS).stdout.splitlines()
    assert [line.split(maxsplit=1) for line in (head, *lines)] == [["uri", "label"], *ROWS]


def test_csv(site):
    text = query(site, LABELS, "--to", "csv").stdout.removeprefix("\ufeff")
    assert list(csv.reader(io.StringIO(text))) == [["uri", "label"], *ROWS]


def test_json_is_the_sparql_results_format(site):
    bindings = json.loads(query(site, LABELS, "--to", "json").stdout)["results"]["bindings"]
    assert [[found["uri"]["value"], found["label"]["value"]] for found in bindings] == ROWS


def test_a_query_may_come_from_a_file_or_standard_input(site, tmp_path):
    ask = f'ASK {{ ?uri <{MADSRDF}authoritativeLabel> ?label FILTER (STR(?label) = "Émeus") }}'
    (tmp_path / "ask.rq").write_text(ask, encoding="utf-16")
    assert query(site, tmp_path / "ask.rq").stdout == query(site, "-", input=ask.encode()).stdout == "true\n"


def test_construct_gives_the_triples_of_the_dump(site):
    turtle = query(site, "CONSTRUCT WHERE { ?s ?p ?o }").stdout_bytes
    assert_isomorphic(quads(turtle, RdfFormat.TURTLE), quads(dump(site)))


@pytest.mark.parametrize("text", ["SELECT {", "DELETE WHERE { ?s ?p ?o }"])
def test_what_is_no_query_fails_with_a_message(site, text):
    result = query(site, text, status=1)
    assert result.stderr.startswith("Error: ") and result.stdout == ""
