import re
import shutil
import subprocess

import pyoxigraph
import pytest
from pyoxigraph import RdfFormat

from madsrdf.rdf import attribute_tables, elements, formats
from madsrdf.rdf.draft import SELF, Draft, Surroundings, complete
from madsrdf.rdf.terms import literal
from tests.conversions import BASE, Converted, ontology_terms
from tests.corpus import DATA, ROOT, needs_corpus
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


@pytest.mark.skipif(not shutil.which("rapper"), reason="rapper (raptor2-utils) is not installed")
@pytest.mark.parametrize(("name", "syntax"), [("ttl", "turtle"), ("rdf", "rdfxml")])
def test_rapper_reads_as_many_triples(name, syntax):
    command = ["rapper", "--quiet", "--input", syntax, "-", BASE]
    read = subprocess.run(command, input=sample(name), capture_output=True, check=True)
    assert (read.stdout.count(b"\n"), read.stderr) == (sample("nt").count(b"\n"), b"")


@pytest.mark.parametrize("name", formats.DOCUMENTS)
def test_a_document_keeps_awkward_text_lists_and_shared_nodes(name):
    draft = Draft()
    shared = draft.node()
    draft.add_each(SELF, ("madsrdf:hasVariant", "madsrdf:hasAcronymVariant"), shared)
    draft.add(shared, "madsrdf:variantLabel", literal(AWKWARD, "en"))
    draft.add_list(SELF, "madsrdf:elementList", [draft.node("madsrdf:NameElement"), "<http://example.org/a>"])
    triples = complete(draft.text(), BASE, "authorities/local/a", Surroundings())
    read = canonical(formats.DOCUMENTS[name](triples), name)
    assert read == canonical(formats.ntriples(triples), "nt")
    assert pyoxigraph.Literal(AWKWARD, language="en") in {quad.object for quad in read}


@needs_corpus
def test_every_term_in_the_source_and_its_tables_is_in_the_ontology():
    source = "".join(file.read_text("utf-8") for file in (ROOT / "madsrdf" / "rdf").glob("*.py"))
    terms = set(re.findall(r"(?<![\w-])madsrdf:(\w+)\b(?!\{)", source))
    for table in (
        *(elements.NAME_TYPES, elements.TYPES, elements.PART_ELEMENTS, elements.WHOLE_ELEMENTS),
        *(attribute_tables.CONTACT_PROPERTIES, attribute_tables.ADDRESS_PROPERTIES),
    ):
        terms |= set(table.values())
    assert {"hasBroaderAuthority", "MainTitleElement", "postcode"} < terms
    assert terms <= ontology_terms()
