"""Whatever attribute is withheld, by its subfield or its tag, from MARC or from MADS, is in no output."""

import json
import re
from itertools import count

import pytest

import madsrdf
from madsrdf.mapping import qualifiers
from madsrdf.mapping.attributes import ATTRIBUTES, BY_TAG
from madsrdf.mapping.attributes.row import Date
from madsrdf.rdf.writers.formats import LAYOUTS
from madsrdf.standards.iris import DOCUMENT_SUFFIXES
from madsrdf.web.openrefine_columns import PROPERTIES
from tests.conversions import Converted, mads_record
from tests.mapping.examples import HEADINGS, MADS_HEADING, PERSON, sources, text_of
from tests.records import authority

FORMATS = [*LAYOUTS, "mads"]
FROM_MARC = [row for row in ATTRIBUTES if not row.mads_only]
MADS_ONLY = [row for row in ATTRIBUTES if row.mads_only]

# Each value is a word or a year that nothing else has, so that any trace of it can be found.
_NUMBERS = count(3001)
SECRET = re.compile(r"secret\d{4}|(?<![\w.])3\d{3}\b")


def secret(is_date=False, numbers=_NUMBERS):
    return ("" if is_date else "secret") + str(next(numbers))


def secrets_in(text):
    return set(SECRET.findall(text))


class Records:
    """A person, a family, a body and a work that each have every attribute, in its own field and in an 880."""

    def __init__(self, prefix):
        self.values = {row.name: [secret(isinstance(row.value, Date)) for _ in range(2)] for row in FROM_MARC}
        # Suggestions show no attribute, so a variant proves that the test reads them.
        self.variant = secret()
        fields = [f"400 1 $a{self.variant}"]
        for row in FROM_MARC:
            own, other_script = self.values[row.name]
            fields += [f"{row.tag}   ${row.code}{own}", f"880   $6{row.tag}-01${row.code}{other_script}"]
        self.numbers = [f"{prefix}-{kind}" for kind in HEADINGS]
        self.texts = [authority(f"{prefix}-{kind}", heading, *fields) for kind, heading in HEADINGS.items()]

    def turned_into_mads(self):
        collection = Converted(*self.texts, to="mads").text
        self.texts = re.findall(r"(?s)<mads\b(?!Collection).*?</mads>", collection)
        self.values |= {row.name: [secret()] for row in MADS_ONLY}
        # The organization in an example is no secret, and lets the page show the position.
        elements = [row.example.replace(text_of(row, ""), self.values[row.name][0]) for row in MADS_ONLY]
        self.numbers.append("mads-only")
        self.texts.append(mads_record(MADS_HEADING + "".join(elements), "mads-only"))
        return self

    def secrets(self, rows=ATTRIBUTES):
        return {value for row in rows for value in self.values.get(row.name, ())}


MARC, MADS = Records("marc"), Records("mads").turned_into_mads()
NUMBERS = MARC.numbers + MADS.numbers
VARIANTS = {MARC.variant, MADS.variant}


def secrets(rows=ATTRIBUTES):
    return MARC.secrets(rows) | MADS.secrets(rows)


def converted(rules, to):
    return Converted(*sources(MARC.texts + MADS.texts), to=to, withhold=rules).text


def outputs(folder, rules):
    """The text of everything that a site with these rules gives out, by the name of the output."""
    (folder / "madsrdf.toml").write_text(f"withhold = {json.dumps(rules)}\n")
    site = madsrdf.Site(folder)
    site.load(sources(MARC.texts + MADS.texts))
    client = madsrdf.create_app(folder).test_client()

    def get(path, **query):
        response = client.get(path, query_string=query)
        assert response.status_code == 200, (path, query)
        return response.text

    def has_hits(value):
        return json.loads(get("/authorities/suggest2", q=value, searchtype="keyword"))["hits"]

    ids = [f"local/{number}" for number in NUMBERS]
    found = {f"convert {to}": converted(rules, to) for to in FORMATS}
    found |= {f"dump {to}": b"".join(site.dump(to)).decode() for to in FORMATS}
    for suffix in DOCUMENT_SUFFIXES:
        numbers = MARC.numbers if suffix == ".marcxml.xml" else NUMBERS
        found[suffix] = " ".join(get(f"/authorities/local/{number}{suffix}") for number in numbers)
    return found | {
        "search": get("/search", q="name") + get("/search/suggestions", q="name"),
        "suggest2": get("/authorities/suggest2", q="name", count=100),
        "words that find a record": " ".join(filter(has_hits, secrets() | VARIANTS)),
        "reconcile": get("/reconcile", queries=json.dumps({"q": {"query": "Name", "limit": 100}})),
        "preview": " ".join(get("/reconcile/preview", id=entity) for entity in ids),
        "extend": get(
            "/reconcile", extend=json.dumps({"ids": ids, "properties": [{"id": name} for name in PROPERTIES]})
        ),
        "sparql": get("/sparql", query="SELECT DISTINCT ?value { ?subject ?property ?value }"),
    }


def of_subfields(*subfields):
    return [row for row in FROM_MARC if row.subfield in subfields]


def expected_in(output):
    """What an output has when nothing is withheld. Most have everything."""
    in_brief = secrets(of_subfields("374 $a"))
    return {
        ".marcxml.xml": MARC.secrets(),
        "search": in_brief,
        "suggest2": VARIANTS,
        "words that find a record": VARIANTS,
        "reconcile": in_brief,
        "preview": secrets([row for row in ATTRIBUTES if row.label]),
        "extend": secrets(of_subfields("046 $f", "046 $g", "370 $a", "370 $b", "370 $f", "372 $a", "373 $a", "374 $a")),
    }.get(output, secrets())


def test_every_output_has_the_values_when_nothing_is_withheld(tmp_path):
    lacking = {name: expected_in(name) - secrets_in(text) for name, text in outputs(tmp_path, []).items()}
    assert {name: values for name, values in lacking.items() if values} == {}


@pytest.mark.parametrize("column", ["subfield", "tag"])
def test_no_output_has_a_trace_of_what_is_withheld(tmp_path, column):
    # A row without a code is withheld only with its whole tag, which would hide a fault in the tag's other rows.
    rows = [row for row in ATTRIBUTES if row.code or column == "tag"]
    found = outputs(tmp_path, ["400", *(getattr(row, column) for row in rows)])
    traces = {name: secrets_in(text) & (secrets(rows) | VARIANTS) for name, text in found.items()}
    assert {name: values for name, values in traces.items() if values} == {}
    assert [name for name, text in found.items() if "Name" not in text] == ["words that find a record"]


@pytest.mark.parametrize("rule", sorted({rule for row in ATTRIBUTES for rule in (row.subfield, row.tag)}))
def test_a_rule_takes_its_own_attributes_and_no_others(rule):
    """The RDF, and so every page, is made from this MADS."""
    kept = [row for row in ATTRIBUTES if rule not in (row.subfield, row.tag)]
    assert secrets(kept) < secrets()
    assert secrets_in(converted([rule], "mads")) == secrets(kept) | VARIANTS


def qualifiers_of(tag):
    return {
        code: row
        for code, row in qualifiers.qualifiers_in(qualifiers.ATTRIBUTES, tag).items()
        if code not in BY_TAG[tag]
    }


@pytest.mark.parametrize("code", sorted({code for tag in BY_TAG for code in qualifiers_of(tag)}))
@pytest.mark.parametrize("terms", [0, 1, 2])
def test_a_withheld_qualifier_of_an_attribute_leaves_no_trace(code, terms):
    fields, values, numbers = [], set(), count(3001)
    for row in FROM_MARC:
        if qualifier := qualifiers_of(row.tag).get(code):
            value = secret(qualifier.value is qualifiers.Value.DATE, numbers)
            text = f"http://example.org/{value}" if code in "u01" else value
            fields.append(f"{row.tag}   " + f"${row.code}1900" * terms + f"${code}{text}")
            # Of fields that have no term, only an address is converted.
            values |= {value} if terms or row.tag == "371" else set()
    marc = authority("a1", PERSON, *fields)
    rules = [f"{tag}${code}" for tag in BY_TAG if code in qualifiers_of(tag)]
    for source in (marc, Converted(marc, to="mads").text):
        assert secrets_in(Converted(source, to="mads").text) == values
        assert secrets_in(Converted(source, to="mads", withhold=rules).text) == set()


def test_an_element_out_of_its_place_is_withheld_as_what_it_is_published_as():
    source = mads_record(f"{MADS_HEADING}<personInfo><occupation>Spy</occupation></personInfo>")
    assert Converted(source).has("rwo:m1 madsrdf:occupation/rdfs:label 'Spy'")
    assert "Spy" not in Converted(source, withhold=["374"]).text
