"""Who made a record and who last changed it, and when."""

import re
from datetime import datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.identity import Identity
from madsrdf.mapping.record import RECORD_SUBFIELDS_BY_NAME
from madsrdf.rdf.description import SELF
from madsrdf.rdf.from_mads.context import Context, own_term
from madsrdf.rdf.terms import DATE_TIME, literal
from madsrdf.standards.identifiers import normalised_lccn
from madsrdf.standards.organizations import organization_uri
from madsrdf.standards.schemes import LC

_CREATOR, _MODIFIER = (RECORD_SUBFIELDS_BY_NAME[name] for name in ("recordContentSource", "modifyingAgency"))
_EVENT_DATES = ("recordCreationDate", "recordChangeDate")
# What `recordInfo` may have beside the subfields of 040.
_OTHER_INFO = {"recordOrigin": "ri:recordOrigin", "recordIdentifier": "ri:recordIdentifier"}
_MOMENT = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)(?:T?(\d\d):?(\d\d):?(\d\d)(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
# 008 has two digits for the year, and no MARC record is older than this.
_FIRST_MARC_YEAR = "66"


def add_admin_metadata(context: Context) -> None:
    """As at id.loc.gov, one node tells of the record's creation and one of its last change."""
    authority, identity, description = context.authority, context.identity, context.description
    created, changed = authority.info_text("recordCreationDate"), authority.info_text("recordChangeDate")
    if not authority.info and not authority.agencies and not authority.is_deprecated:
        return
    # A library that has given LC's record a 001 of its own may have added its own code, or rewritten the 040.
    is_as_sent = identity.agency == "OCoLC" or normalised_lccn(identity.control) in ("", identity.lccn)
    is_from_lc = bool(identity.lccn) and (is_as_sent or _names_lc(authority, identity))
    creators = [
        _organization(element.text, is_from_lc) for element in authority.info.get(_CREATOR.name, ()) if element.text
    ]
    modifiers = []
    if codes := authority.agencies.get(_MODIFIER.name):
        modifiers = [_organization(code, is_from_lc) for code in codes[:-1]]
        modifiers += [_organization(codes[-1], is_from_lc and is_as_sent)] if codes[-1] else []
    is_revised = bool(changed or authority.is_deprecated)
    node = first = _add_event(context, "new", created) if created or (creators and modifiers and is_revised) else ""
    if is_revised or not node:
        node = _add_event(context, "deprecated" if authority.is_deprecated else "revised" if changed else "", changed)
    for creator in creators:
        description.add(first or node, _CREATOR.rdf, creator)
    # With no 040 $d, the last change was the creator's own.
    if first not in ("", node) and not context.profile.authority_withholding.covers(_MODIFIER.tag, _MODIFIER.code):
        for reviser in modifiers[-1:] or creators:
            description.add(node, _CREATOR.rdf, reviser)
    if authority.is_deprecated:
        description.add(node, "mx:deprecation", literal(authority.coded["status"]))
    for name, elements in authority.info.items():
        for element in elements[1:] if name in _EVENT_DATES else () if name == _CREATOR.name else elements:
            _add_info(context, node, element)
    for name, texts in authority.agencies.items():
        row = RECORD_SUBFIELDS_BY_NAME.get(name)
        if row is _MODIFIER:
            values = modifiers
        else:
            values = [
                _organization(text, is_from_lc) if row and row.is_organization else literal(text) for text in texts
            ]
        for value in values:
            description.add(node, row.rdf if row else own_term(name), value)


def _names_lc(authority: Authority, identity: Identity) -> bool:
    codes = ([identity.agency, authority.info_text(_CREATOR.name)], *authority.agencies.values())
    return any("DLC" in some for some in codes)


def _add_info(context: Context, node: str, element: Element) -> None:
    add, name, text = context.description.add, element.tag, element.text
    row = RECORD_SUBFIELDS_BY_NAME.get(name)
    if row and row.is_language:
        for term in element.iter():
            if term.text:
                add(node, row.rdf, _language(term.text))
    elif text:
        add(node, row.rdf if row else _OTHER_INFO.get(name) or own_term(name), literal(text))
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


@lru_cache(maxsize=1000)
def _language(code: str) -> str:
    is_code = len(code) == 3 and code.isascii() and code.isalpha()
    return f"<{LC}/vocabulary/iso639-2/{code.lower()}>" if is_code else literal(code)


@lru_cache(maxsize=10_000)
def _organization(code: str, is_from_lc: bool) -> str:
    uri = organization_uri(code, is_from_lc)
    return f"<{uri}>" if uri else literal(code)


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
    if fraction := fraction[:9].rstrip("0"):
        moment += "." + fraction
    return f'"{moment}{"Z" if zone[1:] == "00:00" else zone}"^^{DATE_TIME}'
