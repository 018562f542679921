"""Each attribute's example reaches MADS, the RDF and the page as its row says."""

import pytest

from madsrdf.mapping.attributes import ATTRIBUTES, BY_NAME, BY_PLACE
from madsrdf.mapping.attributes.row import Date, Language, Node, SaidOf, TextOrNode
from tests.conversions import Converted, mads_of
from tests.mapping.examples import HEADINGS, listed, page, published, record, text_of
from tests.records import authority

THING = "(madsrdf:identifiesRWO|mx:attributes)"
SUBJECTS = {
    SaidOf.THING: f":a1 {THING} ?subject",
    SaidOf.AUTHORITY: "BIND(:a1 AS ?subject)",
    SaidOf.AFFILIATION: f":a1 {THING}/madsrdf:hasAffiliation ?subject",
    SaidOf.ADDRESS: f":a1 {THING}/madsrdf:hasAffiliation/madsrdf:hasAffiliationAddress ?subject",
}
FROM_MARC = [row for row in ATTRIBUTES if not row.mads_only]
CASES = [(row, kind) for row in ATTRIBUTES for kind in (["personal"] if row.mads_only else HEADINGS)]


def each(cases):
    return pytest.mark.parametrize(("row", "kind"), cases, ids=[f"{row.name}-{kind}" for row, kind in cases])


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    records = [record(row, f"{row.name}-{kind}", HEADINGS[kind]) for row, kind in CASES]
    return published(tmp_path_factory.mktemp("attributes"), records)


@each([case for case in CASES if not case[0].mads_only])
def test_the_example_is_valid_mads_with_the_text_in_its_place(row, kind):
    path = {"corporate": row.mads_of_body, "family": row.mads_of_family}.get(kind) or row.mads
    steps = "/".join(step if step[0] == "@" else f"m:{step}" for step in path.split("/")) if path else ""
    mads = mads_of(record(row, heading=HEADINGS[kind]))
    assert mads.find(f"string({steps or f'm:extension/mx:{row.name}/mx:value'})") == text_of(row, row.code) != ""
    assert not mads.unmapped and not mads.problems


def value_pattern(row, text):
    if isinstance(row.value, Date):
        years = f"mx:{row.value.event}YearEarliest {text[:4]}; mx:{row.value.event}YearLatest {text[:4]}"
        return f'FILTER(?value = "{text}"^^edtf:EDTF) ?subject {years}'
    if isinstance(row.value, Language) and row.value.is_code:
        return f"FILTER(?value = <http://id.loc.gov/vocabulary/languages/{text}>)"
    if isinstance(row.value, Node):
        return f'?value a {row.value.type}; rdfs:label "{text}"'
    if isinstance(row.value, TextOrNode):
        return f'OPTIONAL {{ ?value rdf:value ?text }} FILTER(COALESCE(?text, ?value) = "{text}")'
    return f'FILTER(?value = "{text}")'


@each(CASES)
def test_the_example_has_its_properties_in_rdf(row, kind):
    source = record(row, heading=HEADINGS[kind])
    rdf = Converted(source)
    is_of_work = kind == "work" and row.rdf_of_work
    subject = SUBJECTS[SaidOf.AUTHORITY if is_of_work else row.said_of]
    said = "; ".join(f"{name} ?value" for name in ([row.rdf_of_work] if is_of_work else row.properties))
    assert rdf.has(f"{subject} . ?subject {said} . {value_pattern(row, text_of(row, row.code))}")
    assert Converted(Converted(source, to="mads").text).data == rdf.data


@each([case for case in CASES if case[0].label])
def test_the_example_is_on_the_page_once_under_its_label(client, row, kind):
    [about] = page(client, f"{row.name}-{kind}").xpath("//section[h2 = 'About']")
    shown = row.shown or text_of(row, row.code)
    assert listed(about, row.label) == [shown]
    assert [label for label in about.xpath(".//dt/text()") if shown in listed(about, label)] == [row.label]


@pytest.mark.parametrize("row", [row for row in FROM_MARC if row.refers_to], ids=lambda row: row.name)
def test_a_term_finds_a_record_of_each_kind_that_it_may_refer_to(row):
    for kind, finds in [*((kind, True) for kind in row.refers_to), ("85", False)]:
        target = authority("b1", f"1{kind} 2 $a{text_of(row, row.code)}")
        # Without its $2 the term is looked for in the scheme of its own record.
        source = record(row).replace("$2", "$v")
        assert Converted(source, target).has(f"?subject {row.properties[-1]} :b1") == finds, kind


def test_every_subfield_has_a_label():
    assert [row.subfield for row in FROM_MARC if not row.label] == []


def test_rows_that_end_in_one_property_have_one_label():
    """The page is made from the triples, so it could not tell such rows apart."""
    labels = {}
    assert [row.name for row in BY_NAME.values() if labels.setdefault(row.properties[-1], row.label) != row.label] == []


def test_a_shared_place_has_a_meaning_of_its_own():
    assert [row.name for row in ATTRIBUTES if row.shares_place and row.place not in BY_PLACE] == []


def test_only_a_node_refers_to_records():
    assert [row.name for row in ATTRIBUTES if row.refers_to and not isinstance(row.value, Node)] == []
