"""What becomes of a link as loads change its field or its authority.

Examining a link that has just been examined changes nothing, so no flag depends on how often a bib is examined.
"""

from dataclasses import replace

from madsrdf.linking.codes import Method, Reason
from madsrdf.linking.control import controlled_field, controlled_text, has_exact_text, is_same_heading
from madsrdf.linking.fields import BibField, refusal, truncations
from madsrdf.linking.forms import Form, beginnings, covered_by
from madsrdf.linking.links import Link, text_by_itself
from madsrdf.linking.matching import Matcher
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.standards.naco import fold


def examined(
    link: Link, bib_field: BibField, authority: BriefAuthority, matcher: Matcher
) -> tuple[Link, Reason | None]:
    """The link after a load, and why it is flagged if it is. Its authority never changes here."""
    fault = None
    if refusal(bib_field, authority):
        fault = Reason.AUTHORITY_GONE if authority.is_deprecated else Reason.KIND_CHANGED
    if bib_field.field != link.agreed and _number_disagrees(link, bib_field.field, authority, matcher):
        return link, fault or Reason.NUMBER_CHANGED
    link, flag = _with_text_examined(link, bib_field, None if fault else authority, matcher)
    if fault or flag:
        return link, fault or flag
    if not is_same_heading(link.marc_key, authority.marc_key):
        return link, Reason.HEADING_CHANGED
    return _with_number_examined(link, bib_field.field, authority, matcher)


def _number_disagrees(link: Link, field: Field, authority: BriefAuthority, matcher: Matcher) -> bool:
    numbers = matcher.numbers
    own = {*authority.numbers.split(), f"path:{authority.path}", authority.system_number}
    before, now, written = (
        set(numbers.keys(numbers.of_heading(one))) for one in (link.agreed, field, link.written or link.agreed)
    )
    known = own | before | written
    added = [number for number in numbers.of_heading(field) if known.isdisjoint(numbers.keys([number]))]
    if any(numbers.contradicts(number, authority) for number in added):
        return True
    if before <= now or own & now or numbers.names(field, authority):
        return False
    return link.method == Method.NUMBER or bool(added and own & before)


def _with_number_examined(
    link: Link, field: Field, authority: BriefAuthority, matcher: Matcher
) -> tuple[Link, Reason | None]:
    numbers = matcher.numbers
    if link.number and link.number not in authority.numbers.split():
        if authority.number not in numbers.keys(numbers.all_in(field)):
            return link, Reason.AUTHORITY_RENUMBERED
        link = replace(link, number=authority.number)
    if link.method != Method.NUMBER or numbers.names(field, authority) or numbers.cites(field, authority):
        return link, None
    return link, Reason.NUMBER_TAKEN if any(
        map(numbers.named_by, numbers.of_heading(field))
    ) else Reason.AUTHORITY_RENUMBERED


def _with_text_examined(
    link: Link, bib_field: BibField, authority: BriefAuthority | None, matcher: Matcher
) -> tuple[Link, Reason | None]:
    """There is no `authority` where the rules no longer allow it, and so no heading to come to agree with."""
    is_edited = bib_field.field != link.agreed or bib_field.name_key != link.name_key
    is_reheaded = authority is not None and not is_same_heading(link.marc_key, authority.marc_key)
    if link.written and not is_edited and not is_reheaded:
        return link, None
    as_before = link if link.written and not is_edited else _carried_over(link, bib_field, matcher)
    has_same_text = bib_field.own_heading.key == bib_field.with_text(link.agreed).own_heading.key
    if authority and (written := _agreeing_text(link, bib_field, authority, matcher, has_same_text)):
        # The old heading usually stays as a variant, which must not hide that the heading changed.
        is_outdated = as_before and is_reheaded and not has_exact_text(bib_field, authority.marc_key)
        if not is_outdated:
            return _agreed(replace(link, marc_key=authority.marc_key), bib_field, written, matcher), None
    if as_before:
        return as_before, None
    return link, Reason.DOUBTFUL if link.written is None and has_same_text else Reason.TEXT_CHANGED


def _agreeing_text(
    link: Link, bib_field: BibField, authority: BriefAuthority, matcher: Matcher, has_same_text: bool
) -> Field | None:
    """The heading needs nothing to vouch for it. Any other words need a number, or to be those that were linked."""
    # Format 1 linked by a variant with nobody's word for it. Such a link comes here without a text.
    was_linked = has_same_text and (link.written is not None or link.method in (Method.NUMBER, Method.HAND))
    if not was_linked and not matcher.numbers.names(bib_field.field, authority):
        found = matcher.fit(bib_field, authority)
        if found is None or found.form is not Form.HEADING:
            return None
    return text_by_itself(bib_field, authority, matcher)


def _carried_over(link: Link, bib_field: BibField, matcher: Matcher) -> Link | None:
    """The link with the heading that it had, if a load has changed only the bib's own subfields."""
    if link.written is None or bib_field.name_key != link.name_key:
        return None
    if matcher.numbers.without_numbers(bib_field.field) == matcher.numbers.without_numbers(link.written):
        return _agreed(link, bib_field, bib_field.field, matcher)
    if (covered := covered_by(bib_field, link.marc_key)) is not None:
        return _agreed(link, bib_field, controlled_field(bib_field, link.marc_key, covered), matcher)
    now, agreed, written = (_words(bib_field.with_text(one)) for one in (bib_field.field, link.agreed, link.written))
    if agreed == written:  # it kept its words, and so it does still
        stem = len(list(truncations(bib_field.with_text(link.agreed).own_heading))[-1].subfields)
        is_same = now[:stem] == agreed[:stem] and len(list(truncations(bib_field.own_heading))[-1].subfields) == stem
        return _agreed(link, bib_field, bib_field.field, matcher) if is_same else None
    own = written[len(controlled_text(bib_field, link.marc_key)) :]
    replaced = agreed[: len(agreed) - len(own)]
    may_end_there = len(replaced) in map(len, beginnings(bib_field, has_number=True))
    if replaced + own == agreed and now[: len(replaced)] == replaced and may_end_there:
        return _agreed(link, bib_field, controlled_field(bib_field, link.marc_key, len(replaced)), matcher)
    return (
        _agreed(link, bib_field, controlled_field(bib_field, link.marc_key, None), matcher) if now == agreed else None
    )


def _words(bib_field: BibField) -> list[str]:
    return [fold(text) for _, text in bib_field.own_heading.subfields]


def _agreed(link: Link, bib_field: BibField, written: Field, matcher: Matcher) -> Link:
    """A number that the link had corrected stays corrected."""
    before, after = matcher.numbers.all_in(link.agreed), matcher.numbers.all_in(link.written or link.agreed)
    if replaced := [number for number in matcher.numbers.all_in(written) if number in before and number not in after]:
        kept = [subfield for subfield in written.subfields if subfield not in replaced]
        written = replace(written, subfields=kept + [one for one in after if one not in before and one not in kept])
    return replace(link, agreed=bib_field.field, written=written, name_key=bib_field.name_key)
