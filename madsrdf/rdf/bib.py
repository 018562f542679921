"""What is published of a bibliographic record, other than what its links add."""

import re
from typing import NamedTuple

from madsrdf.mads.model.punctuation import unpunctuated
from madsrdf.marc.record import Record
from madsrdf.rdf.bib_headings import PROPERTIES, heading_triples, headings_in
from madsrdf.rdf.description import BLANK, SELF, Description, Reference
from madsrdf.rdf.terms import EDTF, TRUE, Triple, literal, typed
from madsrdf.standards.bib_headings import MAIN_ENTRIES
from madsrdf.standards.iris import leading_iri
from madsrdf.standards.schemes import LC
from madsrdf.standards.text import without_marks

# By leader/06.
CONTENT_TYPES = {
    "a": "bf:Text",
    "t": "bf:Text",
    "c": "bf:NotatedMusic",
    "d": "bf:NotatedMusic",
    "e": "bf:Cartography",
    "f": "bf:Cartography",
    "g": "bf:MovingImage",
    "i": "bf:Audio",
    "j": "bf:Audio",
    "k": "bf:StillImage",
    "m": "bf:Multimedia",
    "o": "bf:MixedMaterial",
    "p": "bf:MixedMaterial",
    "r": "bf:Object",
}
IDENTIFIERS = {
    "010": "identifiers:lccn",
    "020": "identifiers:isbn",
    "022": "identifiers:issn",
    "024": "dcterms:identifier",
    "035": "identifiers:local",
}

# By tag: the type of a standard number, and the form in which it begins $a.
STANDARD_NUMBERS = {
    "020": ("bf:Isbn", re.compile(r"(?:ISBN:? ?)?(97[89](?:[- ]?\d){10}|(?:\d[- ]?){9}[\dX])(?![\dX])", re.A | re.I)),
    "022": ("bf:Issn", re.compile(r"(?:ISSN:? ?)?(\d{4}[- ]?\d{3}[\dX])(?![\dX])", re.A | re.I)),
}

TITLE_CODES = "abfgknps"

HEADINGS_AS_RECEIVED = 0
"""The headings are the one section of a bib's description, which gives way as a reference's fallback does."""

_LANGUAGE_CODES = re.compile(r"(?:[a-z]{3})+")
_NO_PUBLISHER = re.compile(r"\[?(?:s\. ?n\.?|publisher not identified)\]?\.?", re.I)
_YEAR = re.compile(r"[12]\d[\du]{2}", re.ASCII)
_RANGES = "cdikmu"


def title_of(bib: Record) -> str:
    titles = [" ".join(field.values(TITLE_CODES)) for field in bib.tagged("245")]
    return " ".join(without_marks(titles[0]).split()).rstrip(" /:;,=") if titles else ""


def date_of(bib: Record) -> str:
    """008/06-14 in EDTF, or nothing."""
    fixed = bib.control("008")
    kind, first, second = fixed[6:7], fixed[7:11], fixed[11:15]
    if kind == "b" or not _YEAR.fullmatch(first):
        return ""
    first, has_second = first.replace("u", "X"), bool(_YEAR.fullmatch(second)) and second > first
    if kind == "q":
        return f"[{first}..{second}]" if has_second and (first + second).isdigit() else first + "?"
    if kind in _RANGES and (has_second or second in ("9999", "uuuu")):
        return f"{first}/{second.replace('u', 'X') if has_second else '..' if second == '9999' else ''}"
    return first


def describe_bib(bib: Record) -> Description:
    description = Description()
    description.add(SELF, "rdf:type", "dcterms:BibliographicResource")
    if content_type := CONTENT_TYPES.get(bib.leader[6]):
        description.add(SELF, "rdf:type", content_type)
    if title := title_of(bib):
        description.add(SELF, "dcterms:title", literal(title))
    if bib.is_deleted:
        description.add(SELF, "owl:deprecated", TRUE)
    if number := bib.control("001").strip():
        description.add(SELF, "dcterms:identifier", literal(number))
    for field in bib.fields:
        if field.tag in IDENTIFIERS:
            for text in field.values("a"):
                description.add(SELF, IDENTIFIERS[field.tag], literal(without_marks(text)))
    if date := date_of(bib):
        description.add(SELF, "dcterms:date", typed(date, EDTF))
    elif stated := bib.first("264", "c") or bib.first("260", "c"):
        description.add(SELF, "dcterms:date", literal(without_marks(stated).rstrip(" .")))
    for code in languages_of(bib):
        description.add(SELF, "dcterms:language", f"<{LC}/vocabulary/languages/{code}>")
    for name in publishers_of(bib):
        description.add(SELF, "dcterms:publisher", literal(name))
    _add_standard_numbers(description, bib)
    _add_addresses(description, bib)
    _add_headings(description, bib)
    return description


def languages_of(bib: Record) -> list[str]:
    """Of its text or speech. Older records run several codes together, and with a $2 they are not MARC's."""
    stated = [text for field in bib.tagged("041") if field.indicators[1] != "7" for text in field.values("ad")]
    runs = "".join(filter(_LANGUAGE_CODES.fullmatch, map(str.lower, [bib.control("008")[35:38], *stated])))
    return [code for code in dict.fromkeys(re.findall("...", runs)) if code != "und"]


def publishers_of(bib: Record) -> list[str]:
    """Any other 264 names a producer, a distributor or a manufacturer."""
    fields = [field for field in bib.tagged("260", "264") if field.tag == "260" or field.indicators[1] == "1"]
    names = [unpunctuated(without_marks(text), is_last=False) for field in fields for text in field.values("b")]
    # Brackets around a whole imprint open in one subfield and close in another.
    names = [name if name.count("[") == name.count("]") else name.strip("[]") for name in names]
    return [name for name in names if any(map(str.isalnum, name)) and not _NO_PUBLISHER.fullmatch(name)]


def _add_standard_numbers(description: Description, bib: Record) -> None:
    for tag, (kind, form) in STANDARD_NUMBERS.items():
        found = filter(None, (form.match(text) for field in bib.tagged(tag) for text in field.values("a")))
        for number in dict.fromkeys(re.sub("[- ]", "", one[1].upper()) for one in found):
            node = description.node(kind)
            description.add(SELF, "bf:identifiedBy", node)
            description.add(node, "rdf:value", literal(f"{number[:4]}-{number[4:]}" if tag == "022" else number))


def _add_addresses(description: Description, bib: Record) -> None:
    """An 856 leads to the resource or a version of it, unless it says that it is to a part or to something related."""
    for field in bib.tagged("856"):
        relationship = field.indicators[1]
        is_itself = relationship == "0" or (relationship in " 18" and not field.first("3"))
        for uri in filter(None, map(leading_iri, field.values("u"))):
            description.add(SELF, "bf:electronicLocator" if is_itself else "rdfs:seeAlso", f"<{uri}>")


def _add_headings(description: Description, bib: Record) -> None:
    main_entry = next(iter(bib.tagged(*MAIN_ENTRIES)), None)
    headings = [one for field in bib.fields if field.tag in PROPERTIES for one in headings_in(field, main_entry)]
    _, section = description.refer(Reference("headings", "", "", [], []), None)
    for triple in heading_triples(SELF, BLANK, headings):
        section.add(*triple)


class Component(NamedTuple):
    """One part of a subject string, with the URI of its authority if it has one."""

    kind: str
    """As in `KINDS`, or `name/title`."""
    label: str
    uri: str


_COMPONENT_TYPES = {
    "00": "PersonalName",
    "10": "CorporateName",
    "11": "ConferenceName",
    "30": "Title",
    "48": "Temporal",
    "51": "Geographic",
    "55": "GenreForm",
    "name/title": "NameTitle",
}


def subject_string(node: str, components: list[Component]) -> list[Triple]:
    """A string that has no authority of its own. Its other nodes' labels begin with its own."""
    label = "--".join(component.label for component in components)
    triples = [(node, "rdf:type", "madsrdf:ComplexSubject"), (node, "madsrdf:authoritativeLabel", literal(label))]
    before, predicate = node, "madsrdf:componentList"
    for position, (kind, text, uri) in enumerate(components):
        cell, member = f"{node}x{position}", f"<{uri}>" if uri else f"{node}y{position}"
        triples += [(before, predicate, cell), (cell, "rdf:first", member)]
        if not uri:
            triples.append((member, "rdf:type", f"madsrdf:{_COMPONENT_TYPES.get(kind, 'Topic')}"))
            triples.append((member, "madsrdf:authoritativeLabel", literal(text)))
        before, predicate = cell, "rdf:rest"
    return [*triples, (before, predicate, "rdf:nil")]
