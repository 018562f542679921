"""The RDA attributes in any MADS record, each under the name of its row in `mapping.attributes`."""

from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from madsrdf.mads.model.forms import Facts
from madsrdf.mapping.attributes import BY_PLACE, LANGUAGE_NAME, PERIOD_CONTAINERS, PERIOD_ELEMENTS
from madsrdf.mapping.attributes.row import Attribute, Place

DATE_QUALIFIERS = {"approximate": "~", "questionable": "?"}


class Term(NamedTuple):
    """One attribute as a record states it, with its qualifiers."""

    name: str
    text: str
    facts: Facts


def terms_in(name: str, container: Element, details: Facts) -> list[Term]:
    """The attributes in one top-level element. `details` are what `extension` says of it."""
    if row := _row_at(name):
        return [Term(row.name, container.text, own_facts(container, details))] if container.text else []
    children = container[:]
    if len(children) > 1 and has_period(name, [child.tag for child in children]):
        dates = [child for child in children if child.tag in PERIOD_ELEMENTS]
        details = details | {PERIOD_ELEMENTS[date.tag]: [date_text(date)] for date in dates if date.text}
        children = [child for child in children if child not in dates]
    terms = []
    if (stated_type := container.get("type")) and (row := _row_at(name, "@type")):
        terms.append(Term(row.name, stated_type, details))
    role = details["role"][0] if "role" in details else ""
    for child in children:
        text = ", ".join(piece.text for piece in child if piece.text) if len(child) else date_text(child)
        if text:
            terms.append(Term(attribute_name(name, child, role), text, own_facts(child, details)))
    return terms


@lru_cache(maxsize=1000)
def _row_at(container: str, element: str = "") -> Attribute | None:
    return BY_PLACE.get(Place(container, element))


def has_period(container: str, children: list[str]) -> bool:
    """Whether any start and end dates among these children qualify the others."""
    return container in PERIOD_CONTAINERS and any(name not in PERIOD_ELEMENTS for name in children)


def attribute_name(container: str, child: Element, role: str) -> str:
    """What a child of a top-level element means. Withholding asks this too, so the two cannot disagree."""
    if child.tag == "languageTerm" and _is_language_name(child):
        return LANGUAGE_NAME.name
    row = _row_at(container, child.tag)
    return role or (row.name if row else child.tag)


def _is_language_name(term: Element) -> bool:
    return term.get("type", "code" if term.get("authority") else "text") == "text"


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
