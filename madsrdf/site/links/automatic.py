"""Linking the fields of a bib that nobody has decided on."""

from madsrdf.linking.codes import Method, Reason
from madsrdf.linking.fields import BibField
from madsrdf.linking.matching import Match
from madsrdf.site.links.bib import Bib


def link_automatically(bib: Bib, by_heading: bool = False, is_asked_for: bool = False) -> int:
    """Link each field that nobody has decided on. Returns how many fields were linked."""
    made = 0
    for found in bib.fields:
        if not (by_heading or found.position in bib.numbers_at or found.place in bib.links):
            continue
        waits = False
        if bib.may_link(found, is_asked_for):
            match, reasons = bib.match(found, by_heading, lists_all=False)
            if by_heading:
                bib.searched[found.place], waits = reasons, bool(match.proposals)
            else:
                bib.tried[found.place] = reasons
            if match.authority:
                bib.link(found, match.authority, match.method, is_asked_for)
                made += 1
        else:
            _lengthen(bib, found, by_heading)
        is_left_alone = found.place in bib.links and not bib.authority_of(found)
        if not waits and not is_left_alone:
            _link_subdivisions(bib, found, by_heading, is_asked_for)
    return made


def _lengthen(bib: Bib, found: BibField, by_heading: bool) -> None:
    """An automatic link to the beginning of a heading gives way when a record covers more of it."""
    link, authority = bib.links[found.place], bib.authority_of(found)
    if not authority or bib.flags[found.place] or link.method in (Method.HAND, Method.HEADING):
        return
    if link.method is Method.NUMBER and len(bib.matcher.numbers.all_in(found.field)) < 2:
        return
    if link.method is Method.PARTIAL:
        match = bib.matcher.by_heading(found, lists_all=False) if by_heading else Match(None)
    else:
        match = bib.matcher.by_number(found, lists_all=False)
    if match.authority and match.authority.id != authority.id:
        old, new = (bib.matcher.fit(found, record) for record in (authority, match.authority))
        if old and new and new.covered > old.covered:
            bib.link(found, match.authority, match.method)


def _link_subdivisions(bib: Bib, found: BibField, by_heading: bool, is_asked_for: bool) -> None:
    if not (bib.subdivisions(found) if by_heading else bib.numbers_of_subdivisions(found)):
        return
    codes = [part.rule.controlled for part in bib.subdivisions(found)]
    for part in bib.own_subdivisions(found):
        if bib.may_link(part, is_asked_for):
            match = bib.matcher.by_number(part, lists_all=False)
            # In "Ohio--Lebanon", Lebanon is the town and not the country.
            is_within_a_place = codes[part.part - 2 : part.part] == ["z", "z"] or (
                codes[part.part - 1] == "z" and found.own_kind == "51"
            )
            if by_heading and match.reason is Reason.NO_NUMBER and not is_within_a_place:
                match = bib.matcher.subdivision_by_heading(part)
            if match.authority:
                bib.link(part, match.authority, match.method, is_asked_for)
