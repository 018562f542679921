"""What a record's page says, group by group, and under which words."""

from collections.abc import Mapping
from typing import NamedTuple

from madsrdf.site.read.description import PublishedDescription, Value
from madsrdf.standards.dates import in_words
from madsrdf.standards.naco import fold
from madsrdf.standards.schemes import LC
from madsrdf.web.pages.wording import LANGUAGE_NAMES, spelled_out

MAX_LISTED = 200

LIFE = {
    "madsrdf:fullerName": "Fuller form",
    "madsrdf:birthDate": "Born",
    "madsrdf:birthPlace": "Place of birth",
    "madsrdf:deathDate": "Died",
    "madsrdf:deathPlace": "Place of death",
    "madsrdf:establishDate": "Established",
    "madsrdf:terminateDate": "Ended",
    "madsrdf:activityStartDate": "Active from",
    "madsrdf:activityEndDate": "Active until",
    "madsrdf:creationDateStart": "Created",
    "madsrdf:creationDateEnd": "Completed",
    "madsrdf:workOrigin": "Place of origin",
    "mx:associatedCountry": "Country",
    "mx:residence": "Based in",
    "madsrdf:associatedLocale": "Associated place",
    "madsrdf:occupation": "Occupation",
    "madsrdf:fieldOfActivity": "Field of activity",
    "madsrdf:entityDescriptor": "Described as",
    "madsrdf:honoraryTitle": "Title",
    "madsrdf:prominentFamilyMember": "Prominent member",
    "madsrdf:gender": "Gender",
    "mx:nationality": "Nationality",
    "madsrdf:associatedLanguage": "Language",
    "bf:language": "Language",
    "bf:genreForm": "Form of work",
    "bf:content": "Content type",
    "madsrdf:hasChararacteristic": "Distinguished by",  # the ontology spells it so
    "bf:musicMedium": "Medium of performance",
    "bf:musicSerialNumber": "Serial number",
    "bf:musicOpusNumber": "Opus number",
    "bf:musicThematicNumber": "Thematic index number",
    "bf:musicKey": "Key",
    "bf:intendedAudience": "Audience",
    "bflc:creatorCharacteristic": "Creators",
    "dcterms:description": "Description",
}
RELATIONS = {
    "madsrdf:hasBroaderAuthority": "Broader",
    "madsrdf:hasCorporateParentAuthority": "Part of",
    "madsrdf:hasEarlierEstablishedForm": "Earlier name",
    "madsrdf:hasLaterEstablishedForm": "Later name",
    "madsrdf:hasNarrowerAuthority": "Narrower",
    "madsrdf:hasCorporateSubsidiaryAuthority": "Has part",
    "madsrdf:hasReciprocalAuthority": "See also",
    "madsrdf:hasRelatedAuthority": "Related",
    "madsrdf:see": "See also",
    "madsrdf:useFor": "Replaces",
}
MATCHES = {
    "skos:exactMatch": "Same as",
    "madsrdf:hasCloseExternalAuthority": "Close match",
    "madsrdf:hasBroaderExternalAuthority": "Broader match",
    "madsrdf:hasNarrowerExternalAuthority": "Narrower match",
    "madsrdf:hasReciprocalExternalAuthority": "Related match",
    "rdfs:seeAlso": "On the web",
    "mx:location": "On the web",
}
NOTES = {
    "madsrdf:definitionNote": "Definition",
    "madsrdf:scopeNote": "Scope",
    "madsrdf:note": "Note",
    "madsrdf:historyNote": "History",
    "madsrdf:exampleNote": "Example",
    "madsrdf:changeNote": "Application history",
    "madsrdf:deletionNote": "Deletion",
    "madsrdf:editorialNote": "Cataloguer's note",
    "mx:relatedTitle": "Related title",
    "mx:unrelatedTitle": "Not related to",
}
NUMBERS = {
    "identifiers:lccn": "LCCN",
    "identifiers:isbn": "ISBN",
    "identifiers:issn": "ISSN",
    "identifiers:local": "System number",
    "dcterms:identifier": "Identifier",
    "dcterms:date": "Date",
    "mx:cancelledIdentifier": "Cancelled number",
    "madsrdf:code": "Area code",
    "mx:geographicSubdivisionForm": "As a subdivision",
    "mx:geographicSubdivision": "Subdivided by place",
}
_CODED = ("mx:coordinates", "mx:series")
_CONTACT = ("streetAddress", "extendedAddress", "city", "state", "postcode", "country")


class Fact(NamedTuple):
    name: str
    values: list[Value]
    more: int = 0


class Source(NamedTuple):
    cited: str
    found: str
    addresses: list[Value]
    is_found: bool


def facts(description: PublishedDescription, names: Mapping[str, str]) -> list[Fact]:
    variants = set(description.terms("madsrdf:hasVariant"))
    placed = {*description.terms("mx:associatedCountry"), *description.terms("mx:residence")}
    found = []
    for predicate, name in names.items():
        terms = description.terms(predicate)
        shown_elsewhere = placed if predicate == "madsrdf:associatedLocale" else variants
        pairs = zip(terms, description.values(predicate, MAX_LISTED), strict=False)
        values = [_worded(value) for term, value in pairs if term not in shown_elsewhere and value.text]
        if names is RELATIONS:
            values.sort(key=lambda value: fold(value.text))
        if values:
            found.append(Fact(name, values, max(len(terms) - MAX_LISTED, 0)))
    return found


def _worded(value: Value) -> Value:
    code = value.uri.removeprefix(f"{LC}/vocabulary/languages/")
    return value if code == value.uri else value._replace(text=LANGUAGE_NAMES.get(code, code))


def life(description: PublishedDescription) -> list[Fact]:
    groups, addresses = [], []
    for node in description.terms("madsrdf:hasAffiliation"):
        period = description.period(node, "madsrdf:affiliationStart", "madsrdf:affiliationEnd")
        note = ", ".join(filter(None, [*description.texts("madsrdf:natureOfAffiliation", node), period]))
        for term in description.terms("madsrdf:organization", node):
            value = description.value(term)
            groups.append(value._replace(text=(description.texts("rdfs:label", node) or [value.text])[0], note=note))
        if lines := _address_lines(description, node):
            addresses.append(Value(", ".join(lines), note=period))
    return facts(description, LIFE) + present({"Affiliation": groups, "Address": addresses})


def _address_lines(description: PublishedDescription, affiliation: str) -> list[str]:
    lines = []
    for address in description.terms("madsrdf:hasAffiliationAddress", affiliation):
        for part in _CONTACT:
            lines += description.texts(f"madsrdf:{part}", address)
    return lines + description.texts("madsrdf:email", affiliation)


def variants(description: PublishedDescription) -> list[Value]:
    kinds = dict.fromkeys(description.terms("madsrdf:hasAcronymVariant"), "acronym")
    kinds |= dict.fromkeys(description.terms("madsrdf:hasEarlierEstablishedForm"), "earlier form")
    found = [value._replace(note="authorised") for value in description.values("skos:prefLabel")[1:]]
    for node in description.terms("madsrdf:hasVariant"):
        note = kinds.get(node) or "".join(description.texts("mx:relationship", node)[:1])
        found.append(description.value(node)._replace(note=note))
    return found + (description.values("skos:hiddenLabel")[1:] if description.record.is_deprecated else [])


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
        for node in description.terms("madsrdf:hasIdentifier")
    ]
    classes = [_class_number(description, node) for node in description.terms("madsrdf:classification")]
    groups = {"Identifier": identifiers, "Class number": classes}
    for predicate in description.properties(description.subject):
        if predicate.startswith(_CODED):
            groups[spelled_out(predicate)] = [_coded(description, term) for term in description.terms(predicate)]
    for node in description.terms("madsrdf:adminMetadata"):
        name = "Created" if texts("ri:recordStatus", node) == ["new"] else "Last changed"
        groups[name] = [Value(in_words(moment[:10])) for moment in texts("ri:recordChangeDate", node)]
    return facts(description, NUMBERS) + present(groups)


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
