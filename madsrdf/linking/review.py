"""What becomes of a link as loads change its field or its authority.

Reviewing a link that has just been reviewed changes nothing, so no flag depends on how often a bib is examined.
"""

from dataclasses import replace

from madsrdf.linking.codes import Method, Reason
from madsrdf.linking.control import controlled_field, covered_by, has_exact_text, is_same_heading, subdivision_count
from madsrdf.linking.fields import BibField, truncations
from madsrdf.linking.links import Link, written_for
from madsrdf.linking.matching import Matcher
from madsrdf.linking.rules import refusal
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.standards.headings import SUBDIVISIONS, Heading
from madsrdf.standards.naco import fold


def reviewed(
    link: Link, bib_field: BibField, authority: BriefAuthority, matcher: Matcher
) -> tuple[Link, Reason | None]:
    """The link after a load, and why it is flagged if it is. Its authority never changes here."""
    fault = None
    if refusal(bib_field.field.tag, bib_field.rule, authority):
        fault = Reason.AUTHORITY_GONE if authority.is_deprecated else Reason.KIND_CHANGED
    if bib_field.field != link.agreed and _number_disagrees(link, bib_field.field, authority, matcher):
        return link, fault or Reason.NUMBER_CHANGED
    link, flag = _with_text_reviewed(link, bib_field, None if fault else authority, matcher)
    if fault or flag:
        return link, fault or flag
    if not is_same_heading(link.marc_key, authority.marc_key):
        return link, Reason.HEADING_CHANGED
    return _with_number_reviewed(link, bib_field.field, authority, matcher)


def _number_disagrees(link: Link, field: Field, authority: BriefAuthority, matcher: Matcher) -> bool:
    own = {*authority.numbers.split(), f"path:{authority.path}"}
    before, now = set(matcher.keys(link.agreed)), set(matcher.keys(field))
    known = own | before | set(matcher.keys(link.written or link.agreed))
    added = [number for number in field.values("0") if known.isdisjoint(matcher.profile.numbers.keys(number))]
    if any(matcher.contradicts(number, authority) for number in added):
        return True
    if before <= now or own & now or matcher.names(field, authority):
        return False
    return link.method == Method.NUMBER or bool(added and own & before)


def _with_number_reviewed(
    link: Link, field: Field, authority: BriefAuthority, matcher: Matcher
) -> tuple[Link, Reason | None]:
    if link.number and link.number not in authority.numbers.split():
        if authority.number not in matcher.keys(field):
            return link, Reason.AUTHORITY_RENUMBERED
        link = replace(link, number=authority.number)
    if link.method != Method.NUMBER or matcher.names(field, authority) or matcher.cites(field, authority):
        return link, None
    return link, Reason.NUMBER_TAKEN if any(map(matcher.named_by, field.values("0"))) else Reason.AUTHORITY_RENUMBERED


def _with_text_reviewed(
    link: Link, bib_field: BibField, authority: BriefAuthority | None, matcher: Matcher
) -> tuple[Link, Reason | None]:
    """There is no `authority` where the rules no longer allow it, and so no heading to come to agree with."""
    is_edited = bib_field.field != link.agreed or bib_field.name_key != link.name_key
    is_reheaded = authority is not None and not is_same_heading(link.marc_key, authority.marc_key)
    if link.written and not is_edited and not is_reheaded:
        return link, None
    as_before = link if link.written and not is_edited else _carried_over(link, bib_field)
    if authority and (covered := matcher.covered(bib_field, authority)) is not None:
        # The old heading usually stays as a variant, which must not hide that the heading changed.
        is_outdated = as_before and is_reheaded and not has_exact_text(bib_field, authority.marc_key)
        if not is_outdated:
            written = written_for(bib_field, authority.marc_key, covered)
            return _agreed(replace(link, marc_key=authority.marc_key), bib_field, written), None
    if as_before:
        return as_before, None
    has_same_text = bib_field.own_heading.key == bib_field._replace(field=link.agreed).own_heading.key
    return link, Reason.DOUBTFUL if link.written is None and has_same_text else Reason.TEXT_CHANGED


def _carried_over(link: Link, bib_field: BibField) -> Link | None:
    """The link with the heading that it had, if a load has changed only the bib's own subfields."""
    if link.written is None or bib_field.name_key != link.name_key:
        return None
    if (covered := covered_by(bib_field, link.marc_key)) is not None:
        return _agreed(link, bib_field, controlled_field(bib_field, link.marc_key, covered))
    own = _subdivisions(bib_field, link.written)[subdivision_count(Heading.from_marc_key(link.marc_key)) :]
    field = bib_field.field
    for earlier in (link.written, link.agreed):
        replaced = set(_subdivisions(bib_field, earlier)).difference(own)
        if _stem(bib_field, earlier) == _stem(bib_field, field) and replaced <= set(_subdivisions(bib_field, field)):
            kept = [one for one in field.subfields if one[0] not in SUBDIVISIONS or fold(one[1]) not in replaced]
            rest = bib_field._replace(field=replace(field, subfields=kept))
            return _agreed(link, bib_field, controlled_field(rest, link.marc_key, 0))
    return None


def _stem(bib_field: BibField, field: Field) -> str:
    return list(truncations(bib_field._replace(field=field).own_heading))[-1].key


def _subdivisions(bib_field: BibField, field: Field) -> list[str]:
    return [fold(text) for code, text in bib_field._replace(field=field).own_heading.subfields if code in SUBDIVISIONS]


def _agreed(link: Link, bib_field: BibField, written: Field) -> Link:
    """A $0 that the link had replaced stays replaced."""
    before, after = link.agreed.values("0"), (link.written or link.agreed).values("0")
    if replaced := [("0", number) for number in written.values("0") if number in before and number not in after]:
        kept = [subfield for subfield in written.subfields if subfield not in replaced]
        given = [("0", number) for number in after if number not in before and ("0", number) not in kept]
        written = replace(written, subfields=kept + given)
    return replace(link, agreed=bib_field.field, written=written, name_key=bib_field.name_key)
