"""docs/mapping.md and docs/rdf.md say what the tables in the code say."""

import re

import pyoxigraph

from madsrdf.mads.from_marc.attribute_tables import ATTRIBUTES, OWN_QUALIFIERS, PLACES
from madsrdf.mads.from_marc.codes import THESAURI
from madsrdf.mads.from_marc.convert import MAPPINGS
from madsrdf.mads.from_marc.notes import NOTE_TYPES
from madsrdf.mads.from_marc.numbers import CLASS_NUMBERS, CODED_DATA
from madsrdf.rdf.from_mads import attribute_tables
from madsrdf.rdf.from_mads.notes import NOTE_PROPERTIES
from madsrdf.rdf.terms import PREFIXES
from madsrdf.rdf.writers.turtle import prefix_lines
from madsrdf.standards.dates import read_date
from madsrdf.standards.schemes import KNOWN_SCHEMES
from tests.conversions import BASE, Converted
from tests.corpus import DATA, ROOT

MAPPING, RDF = ((ROOT / "docs" / name).read_text("utf-8") for name in ("mapping.md", "rdf.md"))


def row(first_cell):
    (found,) = (line for line in MAPPING.splitlines() if line.startswith(f"| {first_cell} |"))
    return found


def test_the_documented_tags_are_the_mapped_tags():
    first_cells = " ".join(re.findall(r"(?m)^\| ([^|`]*)", MAPPING))
    assert set(re.findall(r"\b\d{3}\b", first_cells)) == {*MAPPINGS, "880"}


def test_attributes():
    for tag, names in ATTRIBUTES.items():
        for code, name in names.items():
            place = "/".join(filter(None, PLACES[name])) if name in PLACES else f"mx:{name}"
            attribute = attribute_tables.ORGANIZATION if name == "group" else attribute_tables.ATTRIBUTES.get(name)
            for term in (place, *(attribute.properties.split() if attribute else [f"mx:{name}"])):
                assert f"`{term}`" in row(f"{tag} ${code}")
    for tag, qualifiers in OWN_QUALIFIERS.items():
        assert re.findall(r"\$(\w) `\w+:(\w+)`", row(tag)) == list(qualifiers.items())


def test_notes():
    for tag, note in NOTE_TYPES.items():
        assert f"| ${' $'.join(note.codes)} | {f'`{note.type}`' if note.type else 'none'} |" in row(tag)
        assert all(f"`{term}`" in row(tag) for term in NOTE_PROPERTIES.get(note.type, ["madsrdf:hasSource"]))


def test_codes_class_numbers_and_coded_data():
    for thesaurus, codes in THESAURI.items():
        assert tuple(re.findall(r"`(\w+)`", row(thesaurus))) == codes
    for tag, number in CLASS_NUMBERS.items():
        assert re.findall(r"`(.+?)`", row(tag)) == list(number.authorities.values())
    for tag, coded in CODED_DATA.items():
        assert f"`mx:{coded.name}`" in row(tag)
        assert dict(re.findall(r"\$(\w) (\w+)", row(tag))) == coded.parts


def test_schemes_and_prefixes():
    for code, scheme in KNOWN_SCHEMES.items():
        assert re.search(rf"\b{code}\b[^|]*\| `{scheme.name}` \| `{re.escape(scheme.uri)}`", RDF), code
    assert all(f"`{namespace}`" in RDF for namespace in PREFIXES.values())


def test_dates():
    rows = re.findall(r"(?m)^\| `(.+)` \| `(.+)` \| (-?\d+) \| (-?\d+) \|$", RDF)
    assert rows
    for coded, edtf, earliest, latest in rows:
        assert read_date(coded) == (edtf, int(earliest), int(latest))


def test_the_example_is_part_of_the_sample_library():
    turtle = re.search(r"(?s)```turtle\n(.*?)```", RDF)[1]
    quads = pyoxigraph.parse(prefix_lines() + turtle, pyoxigraph.RdfFormat.TURTLE, base_iri=BASE)
    assert Converted(DATA).has(" ".join(f"{quad.triple} ." for quad in quads))
