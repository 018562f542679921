"""The RDA attributes in any MADS record, each under the name that `attribute_tables` gives it."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from madsrdf.mads.from_marc.attribute_tables import MEANINGS, Place
from madsrdf.mads.model.forms import Facts

CONTAINERS = frozenset(place.container for place in MEANINGS) - {"affiliation"}
DATE_QUALIFIERS = {"approximate": "~", "questionable": "?"}

_PERIOD = {"startDate": "start", "endDate": "end"}


class Term(NamedTuple):
    name: str
    text: str
    facts: Facts


def terms_in(name: str, container: Element, details: Facts) -> list[Term]:
    """The attributes that one top-level element holds. `details` are what `extension` says of it."""
    if name == "fieldOfActivity":
        return [Term(name, container.text, own_facts(container, details))] if container.text else []
    children = [(child.tag, child) for child in container]
    if name in ("fieldOfEndeavor", "locale") and len(children) > 1:
        period = {_PERIOD[part]: [date_text(child)] for part, child in children if part in _PERIOD and child.text}
        if any(part not in _PERIOD for part, _ in children):
            children = [(part, child) for part, child in children if part not in _PERIOD]
            details = details | period
    terms = []
    if name in ("familyInfo", "organizationInfo") and (stated_type := container.get("type")):
        terms.append(Term(MEANINGS[Place(name, "@type")], stated_type, details))
    for part, child in children:
        meaning = details["role"][0] if "role" in details else MEANINGS.get(Place(name, part), part)
        text = ", ".join(piece.text for piece in child if piece.text) if len(child) else date_text(child)
        if part == "languageTerm" and is_language_name(child):
            meaning = "languageName"
        if text:
            terms.append(Term(meaning, text, own_facts(child, details)))
    return terms


def is_language_name(term: Element) -> bool:
    return term.tag == "languageTerm" and term.get("type", "code" if term.get("authority") else "text") == "text"


def own_facts(element: Element, details: Facts) -> Facts:
    """The details, with the vocabulary and the URI that the element gives in its attributes."""
    facts = dict(details)
    for attribute, value in element.items():
        if attribute == "authority" or (attribute == "authorityURI" and not element.get("authority")):
            facts["vocabulary"] = [value, *details.get("vocabulary", ())]
        elif attribute in ("valueURI", "xlink:href") and "identifier" not in details:
            facts["identifier"] = [value]
    facts.pop("role", None)
    return facts


def date_text(element: Element) -> str:
    """The element's text, with the doubt that MADS puts in an attribute written as EDTF writes it."""
    text, qualifier = element.text or "", element.get("qualifier")
    return text + DATE_QUALIFIERS.get(qualifier, "") if qualifier and text[-1:].isdigit() else text
