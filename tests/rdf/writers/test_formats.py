"""Every format has the same triples, and every term is in the ontology."""

import re
import subprocess

import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

from madsrdf.rdf.description import SELF, THING, Connections, Description, complete, complete_ntriples
from madsrdf.rdf.from_mads import elements
from madsrdf.rdf.terms import literal, ntriples
from madsrdf.rdf.writers import formats
from tests.conversions import BASE, Converted, ontology_terms
from tests.corpus import DATA, ROOT
from tests.records import authority, stream

FORMATS = {"ttl": RdfFormat.TURTLE, "rdf": RdfFormat.RDF_XML, "jsonld": RdfFormat.JSON_LD, "nt": RdfFormat.N_TRIPLES}
AWKWARD = "A \"quoted\" back\\slash <b>&amp; 'x' ^^ @en _:b ]]> 𠀋"


def canonical(data, name):
    dataset = pyoxigraph.Dataset(pyoxigraph.parse(data, FORMATS.get(name, RdfFormat.JSON_LD)))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def sample(to):
    return Converted(DATA, stream(authority("a/b c", '150   $a"Odd" <one> & more')), to=to).data


@pytest.mark.parametrize("name", ["ttl", "rdf", "jsonld"])
def test_a_file_in_each_format_holds_the_same_triples(name):
    assert canonical(sample(name), name) == canonical(sample("nt"), "nt")


@pytest.mark.needs("rapper")
@pytest.mark.parametrize(("name", "syntax"), [("ttl", "turtle"), ("rdf", "rdfxml")])
def test_rapper_reads_as_many_triples(name, syntax):
    command = ["rapper", "--quiet", "--input", syntax, "-", BASE]
    read = subprocess.run(command, input=sample(name), capture_output=True, check=True)
    assert (read.stdout.count(b"\n"), read.stderr) == (sample("nt").count(b"\n"), b"")


@pytest.mark.parametrize("name", formats.DOCUMENTS)
def test_a_document_keeps_awkward_text_lists_and_shared_nodes(name):
    description = Description()
    shared = description.node()
    description.add_each(SELF, ("madsrdf:hasVariant", "madsrdf:hasAcronymVariant"), shared)
    description.add(shared, "madsrdf:variantLabel", literal(AWKWARD, "en"))
    description.add_list(
        SELF, "madsrdf:elementList", [description.node("madsrdf:NameElement"), "<http://example.org/a>"]
    )
    triples = complete(description.text(), BASE, "authorities/local/a", Connections())
    read = canonical(formats.DOCUMENTS[name](triples), name)
    assert read == canonical(ntriples(triples), "nt")
    assert pyoxigraph.Literal(AWKWARD, language="en") in {quad.object for quad in read}


def test_a_triple_is_written_once_whether_it_has_a_placeholder_or_the_uri():
    own, thing, description = f"<{BASE}/authorities/local/a>", f"<{BASE}/rwo/local/a>", Description()
    description.add(SELF, "foaf:focus", THING)
    description.add(SELF, "foaf:focus", thing)
    description.add(SELF, "skos:exactMatch", own)
    description.add(SELF, "skos:note", literal(f"see {own}"))
    expected = (
        f"{own} <http://xmlns.com/foaf/0.1/focus> {thing} .\n"
        f'{own} <http://www.w3.org/2004/02/skos/core#note> "see {own}" .\n'
    )
    arguments = description.text(), BASE, "authorities/local/a", Connections()
    assert complete_ntriples(*arguments).decode() == ntriples(complete(*arguments)) == expected


def test_no_two_of_a_records_many_blank_nodes_have_one_label():
    description = Description()
    assert len({description.node() for _ in range(1000)}) == 1000


@pytest.mark.needs("ontology")
def test_every_term_in_the_source_and_its_tables_is_in_the_ontology():
    files = [file for folder in ("rdf", "mapping") for file in (ROOT / "madsrdf" / folder).rglob("*.py")]
    source = "".join(file.read_text("utf-8") for file in files)
    terms = set(re.findall(r"(?<![\w-])madsrdf:(\w+)\b(?!\{)", source))
    for table in (elements.NAME_TYPES, elements.TYPES, elements.PART_ELEMENTS, elements.WHOLE_ELEMENTS):
        terms |= set(table.values())
    assert {"hasBroaderAuthority", "MainTitleElement", "postcode"} < terms
    assert terms <= ontology_terms()
