"""A record's identifiers, its matches in other files, and its administrative metadata."""

import re
from datetime import datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from madsrdf.mads.model.forms import Facts
from madsrdf.mads.model.identity import Identity
from madsrdf.mapping.numbers import CANCELLED_IDENTIFIER, IDENTIFIERS, OTHER_IDENTIFIER
from madsrdf.mapping.record import RECORD_SUBFIELDS_BY_NAME
from madsrdf.rdf.description import SELF
from madsrdf.rdf.from_mads.context import Context, own_term
from madsrdf.rdf.from_mads.references import add_predecessor
from madsrdf.rdf.relations import RELATIONS
from madsrdf.rdf.terms import DATE_TIME, literal
from madsrdf.standards.identifiers import normalised_lccn
from madsrdf.standards.iris import checked_iri
from madsrdf.standards.schemes import LC

_LITERAL_IDENTIFIERS = {row.mads: row.properties for row in IDENTIFIERS if row.is_literal}
_EVENT_DATES = ("recordCreationDate", "recordChangeDate")
# What `recordInfo` may have beside the subfields of 040.
_OTHER_INFO = {"recordOrigin": "ri:recordOrigin", "recordIdentifier": "ri:recordIdentifier"}
_ORGANIZATION_CODE = re.compile(r"[A-Za-z][A-Za-z0-9-]{0,15}")
_MOMENT = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?:T?(\d\d):?(\d\d):?(\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
# 008 has two digits for the year, and no MARC record is older than this.
_FIRST_MARC_YEAR = "66"


def add_identifiers(context: Context, identity: Identity) -> None:
    numbers, description = context.profile.numbers, context.description
    exact = []
    for key in identity.own_numbers:
        if numbers.scheme_of(key) == context.scheme.name and (uri := numbers.source_uri(key)):
            exact.append(uri)
            break
    exact += filter(None, map(numbers.outside_uri, context.authority.heading.uris))
    for uri in exact:
        _add_match(context, "exactMatch", uri)
    for element, facts in context.authority.each("identifier"):
        text, source = element.text, element.get("type", "")
        if not text:
            continue
        is_cancelled = bool(element.get("invalid"))
        is_plain = source in _LITERAL_IDENTIFIERS and not element.get("displayLabel")
        if is_plain and not is_cancelled:
            description.add_each(SELF, _LITERAL_IDENTIFIERS[source], literal(text))
            if not facts:
                continue
        node = description.node("madsrdf:Identifier")
        description.add_each(SELF, (CANCELLED_IDENTIFIER if is_cancelled else OTHER_IDENTIFIER).properties, node)
        description.add(node, "madsrdf:idValue", literal(text))
        if source:
            description.add(node, "madsrdf:idScheme", literal(source))
        context.add_facts(node, facts)
        if not is_cancelled:
            _add_outside_matches(context, source, text, facts, exact)
        elif is_plain and source == "lccn" and not context.authority.is_deprecated:
            add_predecessor(context, text, "lccn:" + normalised_lccn(text))


def _add_outside_matches(context: Context, source: str, text: str, facts: Facts, exact: list[str]) -> None:
    numbers = context.profile.numbers
    things = facts.get("thing", [])
    given = (
        []
        if text in things
        else [numbers.outside_uri(text) if "://" in text else numbers.source_uri(numbers.key(source, text))]
    )
    for uri in given + [numbers.outside_uri(number) for number in facts.get("identifier", ())]:
        if uri and uri not in exact:
            _add_match(context, "closeMatch", uri)
    for uri in filter(None, map(checked_iri, things)):
        context.description.add(
            SELF, "foaf:focus" if context.authority.is_deprecated else "madsrdf:identifiesRWO", f"<{uri}>"
        )


def _add_match(context: Context, relation: str, uri: str) -> None:
    own_property, skos_property = RELATIONS[relation].properties
    if not context.authority.is_deprecated:
        context.description.add(SELF, own_property, f"<{uri}>")
    context.description.add(SELF, skos_property, f"<{uri}>")


def add_admin_metadata(context: Context) -> None:
    """As at id.loc.gov, one node tells of the record's creation and one of its last change."""
    authority, description = context.authority, context.description
    created, changed = authority.info_text("recordCreationDate"), authority.info_text("recordChangeDate")
    if not authority.info and not authority.agencies and not authority.is_deprecated:
        return
    node = _add_event(context, "new", created) if created else ""
    if changed or not node or authority.is_deprecated:
        node = _add_event(context, "deprecated" if authority.is_deprecated else "revised" if changed else "", changed)
    if authority.is_deprecated:
        description.add(node, "mx:deprecation", literal(authority.coded["status"]))
    for name, elements in authority.info.items():
        for element in elements[1:] if name in _EVENT_DATES else elements:
            _add_info(context, node, element)
    for name, texts in authority.agencies.items():
        row = RECORD_SUBFIELDS_BY_NAME.get(name)
        for text in texts:
            value = _organization(text) if row and row.is_organization else literal(text)
            description.add(node, row.rdf if row else own_term(name), value)


def _add_info(context: Context, node: str, element: Element) -> None:
    add, name, text = context.description.add, element.tag, element.text
    row = RECORD_SUBFIELDS_BY_NAME.get(name)
    if row and row.is_language:
        for term in element.iter():
            if term.text:
                add(node, row.rdf, _language(term.text))
    elif text and row:
        add(node, row.rdf, _organization(text) if row.is_organization else literal(text))
    elif text:
        add(node, _OTHER_INFO.get(name) or own_term(name), literal(text))
        if name == "recordIdentifier" and (source := element.get("source")):
            add(node, "mx:recordIdentifierSource", literal(source))


def _add_event(context: Context, status: str, moment: str) -> str:
    description = context.description
    node = description.node("ri:RecordInfo")
    description.add(SELF, "madsrdf:adminMetadata", node)
    if status:
        description.add(node, "ri:recordStatus", f'"{status}"')
    if moment:
        description.add(node, "ri:recordChangeDate", _day(moment) if len(moment) == 6 else _date_time(moment, moment))
    return node


def _language(code: str) -> str:
    is_code = len(code) == 3 and code.isascii() and code.isalpha()
    return f"<{LC}/vocabulary/iso639-2/{code.lower()}>" if is_code else literal(code)


@lru_cache(maxsize=10_000)
def _organization(code: str) -> str:
    if _ORGANIZATION_CODE.fullmatch(code):
        return f"<{LC}/vocabulary/organizations/{code.lower().replace('-', '')}>"
    return literal(code)


@lru_cache(maxsize=40_000)
def _day(text: str) -> str:
    return _date_time(("19" if text[:2] >= _FIRST_MARC_YEAR else "20") + text, text)


def _date_time(dated: str, text: str) -> str:
    """In the canonical form, which is the form that the triple store gives back; `text` if it is no date."""
    found = _MOMENT.fullmatch(dated)
    if not found:
        return literal(text)
    year, month, day, hour, minute, second, fraction, zone = found.groups("")
    moment = f"{year}-{month}-{day}T{hour or '00'}:{minute or '00'}:{second or '00'}"
    try:
        datetime.fromisoformat(moment + zone)
    except ValueError:
        return literal(text)
    fraction = f".{fraction[:9]}".rstrip("0").rstrip(".")
    return f'"{moment}{fraction}{"Z" if zone[1:] == "00:00" else zone}"^^{DATE_TIME}'
