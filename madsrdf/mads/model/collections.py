"""Which collections a MADS record belongs to."""

import re

from madsrdf.mads.model.authority import Authority
from madsrdf.mads.model.forms import Form
from madsrdf.mapping import collections

_SHEET = re.compile(r"H ?(\d+(?:\.\d+)?)")


def collections_of(authority: Authority) -> list[str]:
    """Their names. A deleted record is in none."""
    if authority.is_deprecated:
        return []
    form, kind = authority.heading, authority.coded.get("kind", "")
    by_tag = collections.SUBDIVISIONS_BY_KIND.get(form.heading.kind)
    found = [collections.GENERAL]
    if kind == "b":
        found.append(collections.UNTRACED_REFERENCES)
    if not authority.is_reference:
        if not by_tag and kind not in ("d", "e"):
            found.append(collections.AUTHORIZED)
        if by_tag or kind in ("d", "f"):
            by_code = collections.SUBDIVISIONS_BY_CODE.get(authority.coded.get("subdivision", ""))
            found += filter(None, (collections.SUBDIVISIONS, by_code or by_tag))
        found += _by_heading(form)
    if authority.is_undifferentiated:
        found.append(collections.UNDIFFERENTIATED)
    return [row.name for row in found] + _patterns(authority)


def _patterns(authority: Authority) -> list[str]:
    stated = []
    for term in authority.terms:
        if term.name == "subdivisionUsage" and term.facts.get("vocabulary") == ["lcsh"]:
            stated.append(term.text)
    for element, _ in authority.each("classification"):
        if element.get("authority") == "lcsh":
            stated.append(element.text or "")
    sheets = filter(None, map(_SHEET.fullmatch, stated))
    return list(dict.fromkeys(f"{collections.PATTERN.name}H{sheet[1]}" for sheet in sheets)) if stated else []


def _by_heading(form: Form) -> list[collections.Collection]:
    found, heading = [], form.heading
    if form.element.get("geographicSubdivision") in ("direct", "indirect"):
        found.append(collections.SUBDIVIDED_BY_PLACE)
    if heading.kind == "10" and heading.indicators[0] == "1":
        found.append(collections.JURISDICTIONS)
    if form.is_name_title or (heading.kind == "30" and len(form.descriptors) == 1):
        is_expression = any(code in "lo" for code, _ in heading.subfields)
        found.append(collections.EXPRESSIONS if is_expression else collections.WORKS)
    return found


def subdivision_form(authority: Authority) -> Form | None:
    """A place's heading as a geographic subdivision (781), which has a URI of its own."""
    for form in authority.related if authority.is_established else ():
        if form.marc_key.startswith("781") and form.label:
            return form
    return None
