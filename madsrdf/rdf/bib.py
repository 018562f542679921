"""What is published of a bibliographic record, other than its links: type, title, identifiers and date."""

import re
from typing import NamedTuple

from madsrdf.marc.record import Record
from madsrdf.rdf.description import SELF, Description
from madsrdf.rdf.terms import EDTF, TRUE, Triple, literal, typed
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

_YEAR = re.compile(r"[12]\d[\du]{2}", re.ASCII)
_RANGES = "cdikmu"


def title_of(bib: Record) -> str:
    titles = [" ".join(field.values("abfgknps")) for field in bib.tagged("245")]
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
    return description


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
