"""What a record's page says, group by group, and under which words."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from madsrdf.mapping import attributes, coded_data, notes, numbers, relations
from madsrdf.mapping.attributes.row import ADDRESS, Attribute
from madsrdf.mapping.row import Row
from madsrdf.mapping.variants import EARLIER_FORM, VARIANT_TYPES
from madsrdf.site.read.description import PublishedDescription, Value
from madsrdf.standards.dates import in_words
from madsrdf.standards.naco import fold
from madsrdf.standards.schemes import LC
from madsrdf.web.pages.wording import LANGUAGE_NAMES, spelled_out

MAX_LISTED = 200


class Fact(NamedTuple):
    """One line of a page: a label, its values, and how many more there are than it lists."""

    name: str
    values: list[Value]
    more: int = 0


class FactAbove(Fact):
    """A line whose values stand above or before the record, such as its broader terms."""


class Listing(NamedTuple):
    """How the values of one property are listed."""

    label: str
    predicate: str
    unless: tuple[str, ...] = ()
    """A value that also has one of these properties is listed under that one."""
    is_sorted: bool = False
    is_above: bool = False


def _listings(rows: Iterable[Row]) -> list[Listing]:
    return list(dict.fromkeys(Listing(row.label, row.properties[0]) for row in rows))


def _attribute_listings(rows: Sequence[Attribute]) -> list[Listing]:
    """A value is listed once, under the most specific of its properties."""
    listings = []
    for row in rows:
        own = row.properties[-1]
        narrower = tuple(other.properties[-1] for other in rows if own in other.properties[:-1])
        listings.append(Listing(row.label, own, narrower))
        if row.rdf_of_work:
            listings.append(Listing(row.label, row.rdf_of_work))
    return list(dict.fromkeys(listings))


ATTRIBUTES = [
    *_attribute_listings([row for row in attributes.BY_NAME.values() if row.label]),
    Listing("Description", "dcterms:description"),
    Listing("Role", "mx:relationship"),
]
RELATIONS = [
    # An earlier form of the heading itself has the property of an earlier name, but is a variant.
    Listing(row.label, row.properties[0], ("madsrdf:hasVariant",), is_sorted=True, is_above=row.is_above)
    for row in (*relations.SEE_ALSO, relations.SEE, relations.PREDECESSOR)
]
MATCHES = [
    *(Listing(row.label, row.listed_by or row.properties[0]) for row in relations.MATCHES),
    *_listings([notes.WEB_LINK, notes.OTHER_LOCATION]),
]
NOTES = _listings(row for row in notes.NOTES if not row.citation_status)
NUMBERS = [
    *_listings(row for row in numbers.IDENTIFIERS if row.is_literal),
    Listing("Identifier", "dcterms:identifier"),
    Listing("Date", "dcterms:date"),
    *_listings([numbers.CANCELLED_IDENTIFIER, coded_data.AREA_CODE]),
    Listing("As a subdivision", "mx:geographicSubdivisionForm"),
    Listing("Subdivided by place", "mx:geographicSubdivision"),
]

_AFFILIATION_ROWS = [*attributes.ADDRESS_LINES.values(), *attributes.AFFILIATION_PARTS.values()]
_GROUP_ROWS = [
    row for row in _AFFILIATION_ROWS if row.label and row.tag == attributes.GROUP.tag and row is not attributes.GROUP
]
_ADDRESS_ROWS = [row for row in _AFFILIATION_ROWS if row.label and row.tag == attributes.ADDRESS_TAG]


class Source(NamedTuple):
    """A source that was consulted, and what was found in it."""

    cited: str
    found: str
    addresses: list[Value]
    is_found: bool


def facts(description: PublishedDescription, listings: Iterable[Listing], is_whole: bool = False) -> list[Fact]:
    """A line for each label that has values. Unless it is to be whole, a long one is cut short."""
    found: dict[str, Fact] = {}
    for label, predicate, unless, is_sorted, is_above in listings:
        terms = description.terms(predicate)
        if not terms:
            continue
        elsewhere = {term for other in unless for term in description.terms(other)}
        listed = len(terms) if is_whole else min(len(terms), MAX_LISTED)
        pairs = zip(terms, description.values(predicate, listed), strict=False)
        values = [_worded(value) for term, value in pairs if term not in elsewhere and value.text]
        if is_sorted:
            values.sort(key=lambda value: fold(value.text))
        if values:
            _, earlier, more = found.get(label) or Fact(label, [])
            line = FactAbove if is_above else Fact
            found[label] = line(label, earlier + values, more + len(terms) - listed)
    return list(found.values())


def _worded(value: Value) -> Value:
    code = value.uri.removeprefix(f"{LC}/vocabulary/languages/")
    return value if code == value.uri else value._replace(text=LANGUAGE_NAMES.get(code, code))


def life(description: PublishedDescription, is_whole: bool = False) -> list[Fact]:
    """The attributes of the record and of the thing that it names."""
    groups, addresses = [], []
    for node in description.terms("madsrdf:hasAffiliation"):
        period = description.period(node, "madsrdf:affiliationStart", "madsrdf:affiliationEnd")
        note = ", ".join(filter(None, [*_affiliation_texts(description, node, _GROUP_ROWS), period]))
        for term in description.terms(attributes.GROUP.properties[-1], node):
            value = description.value(term)
            groups.append(value._replace(text=(description.texts("rdfs:label", node) or [value.text])[0], note=note))
        if lines := _affiliation_texts(description, node, _ADDRESS_ROWS):
            addresses.append(Value(", ".join(lines), note=period))
    affiliations = {attributes.GROUP.label: groups, attributes.OTHER_ADDRESS_LINE.label: addresses}
    return facts(description, ATTRIBUTES, is_whole) + present(affiliations)


def _affiliation_texts(description: PublishedDescription, affiliation: str, rows: Iterable[Attribute]) -> list[str]:
    addresses = description.terms("madsrdf:hasAffiliationAddress", affiliation)
    return [
        text
        for row in rows
        for node in (addresses if row.said_of is ADDRESS else [affiliation])
        for text in description.texts(row.properties[-1], node)
    ]


def variants(description: PublishedDescription) -> list[Value]:
    labelled = [row for row in (*VARIANT_TYPES, EARLIER_FORM) if row.label]
    kinds = {node: row.label for row in labelled for node in description.terms(row.properties[0])}
    found = []
    for node in description.terms("madsrdf:hasVariant"):
        note = kinds.get(node) or "".join(description.texts("mx:relationship", node)[:1])
        found.append(description.value(node)._replace(note=note))
    record = description.record
    hidden = description.values("skos:hiddenLabel") if record.is_deprecated or record.is_reference else []
    return found + [value for value in hidden if value.text != record.label]


def sources(description: PublishedDescription) -> list[Source]:
    return [
        Source(
            " ".join(description.texts("madsrdf:citationSource", node)),
            " ".join(description.texts("madsrdf:citationNote", node)),
            [description.value(term) for term in description.terms("rdfs:seeAlso", node)],
            description.had_data(node),
        )
        for node in description.terms("madsrdf:hasSource")
    ]


def record_facts(description: PublishedDescription) -> list[Fact]:
    texts = description.texts
    identifiers = [
        description.value(node)._replace(note="".join(texts("madsrdf:idScheme", node)))
        for node in description.terms(numbers.IDENTIFIER_NODE)
    ]
    classes = [_class_number(description, node) for node in description.terms(numbers.CLASS_NUMBER_PROPERTY)]
    groups = {numbers.OTHER_IDENTIFIER.label: identifiers, numbers.CLASS_NUMBER_LABEL: classes}
    for row in coded_data.CODED_FIELDS:
        if row.label:
            groups[row.label] = [_coded(description, term) for term in description.terms(row.rdf)]
    for node in description.terms("madsrdf:adminMetadata"):
        name = "Created" if texts("ri:recordStatus", node) == ["new"] else "Last changed"
        groups[name] = [Value(in_words(moment[:10])) for moment in texts("ri:recordChangeDate", node)]
    return facts(description, NUMBERS, is_whole=True) + present(groups)


def _class_number(description: PublishedDescription, node: str) -> Value:
    notes = description.texts("rdfs:label", node) + description.texts("mx:classificationScheme", node)
    return Value(" ".join(description.texts("madsrdf:code", node)), note=", ".join(notes))


def _coded(description: PublishedDescription, term: str) -> Value:
    parts = [
        f"{spelled_out(name).lower()} {text}"
        for name in description.properties(term)
        if name.startswith("mx:")
        for text in description.texts(name, term)
    ]
    text = description.value(term).text
    return Value(text, note=", ".join(parts)) if text else Value(", ".join(parts))


def present(groups: Mapping[str, list[Value]]) -> list[Fact]:
    return [Fact(name, values) for name, values in groups.items() if values]
