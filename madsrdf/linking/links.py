"""A link, and what becomes of it as loads change its field or its authority."""

from dataclasses import dataclass, replace

from madsrdf.holdings import Held
from madsrdf.linking.control import controlled_field, covered_by, has_exact_text
from madsrdf.linking.fields import BibField
from madsrdf.linking.matching import BY_NUMBER, PARTIAL, Matcher
from madsrdf.linking.rules import refusal
from madsrdf.marc.record import Field

LINKED, UNLINKED_BY_HAND, RELEASED = "linked", "unlinked by hand", "broken link removed"

DOUBTFUL = "doubtful: the text is another heading"
FIELD_GONE = "field was removed"
TEXT_CHANGED = "field's text changed"
NUMBER_CHANGED = "field's $0 changed"
HEADING_CHANGED = "authority's heading changed"
KIND_CHANGED = "authority's kind of heading changed"
AUTHORITY_RENUMBERED = "authority's number changed"
AUTHORITY_GONE = "authority was deleted"

AUTHORITY_CHANGES = (HEADING_CHANGED, KIND_CHANGED, AUTHORITY_RENUMBERED, AUTHORITY_GONE)
BROKEN = (FIELD_GONE, NUMBER_CHANGED, AUTHORITY_GONE)


@dataclass(frozen=True, slots=True)
class Link:
    """A decision about one field. The bib is never rewritten: the link holds the text that replaces the field's."""

    state: str
    method: str
    authority: int
    field_name: str
    received: Field
    """The field in the latest version of the bib that had it."""
    agreed: Field
    """The field as it had been received when it last agreed with the authority."""
    written: Field | None
    """`agreed` with the authority's text. A doubtful link has none."""
    marc_key: str
    number: str
    """With `marc_key`, the authority as it was when the two last agreed."""
    is_attached: bool = True

    @property
    def text(self) -> Field:
        """What the field now says."""
        return self.written if self.written and self.is_in_force else self.received

    @property
    def is_in_force(self) -> bool:
        """Whether the field has the authority's text, and no load has edited it since."""
        return self.written is not None and self.received == self.agreed


def new_link(
    bib_field: BibField,
    authority: Held,
    method: str,
    matcher: Matcher,
    earlier: Link | None = None,
    is_confirmed: bool = False,
) -> Link:
    """`earlier` is a decision that this one replaces; the text that it left is the text to start from.

    A link that a person has confirmed takes the authority's text even where the field has another heading.
    """
    current = bib_field._replace(field=earlier.text) if earlier else bib_field
    covered = covered_by(current, earlier.marc_key) if earlier and earlier.written else None
    if (by_form := matcher.covered(current, authority)) is not None:
        covered = max(by_form, covered or 0) if earlier and earlier.authority == authority.id else by_form
    written = None
    if covered is not None or is_confirmed:
        written = controlled_field(current, authority.marc_key, covered)
        written.subfields = [
            (code, text)
            for code, text in written.subfields
            if code != "0" or method == PARTIAL or not _is_outdated(text, authority, matcher)
        ]
    field = bib_field.field
    return Link(
        LINKED,
        method,
        authority.id,
        bib_field.name,
        field,
        field,
        written,
        authority.marc_key,
        authority.number,
    )


def _is_outdated(number: str, authority: Held, matcher: Matcher) -> bool:
    keys = matcher.profile.numbers.keys(number)
    is_cancelled = any(map(authority.has_number_from, keys)) and not set(keys) & set(authority.numbers.split())
    return matcher.contradicts(number, authority) or (is_cancelled and bool(matcher.named_by(number)))


def reviewed(link: Link, bib_field: BibField, authority: Held, matcher: Matcher) -> tuple[Link, str]:
    """The link after a load, and why it is flagged if it is. Its authority never changes here."""
    if authority.is_deprecated:
        return link, AUTHORITY_GONE
    if refusal(bib_field.field.tag, bib_field.rule, authority):
        return link, KIND_CHANGED
    is_edited = bib_field.field != link.agreed
    if is_edited and _number_disagrees(link, bib_field.field, authority, matcher):
        return link, NUMBER_CHANGED
    is_renumbered = link.number not in authority.numbers.split() and bool(link.number)
    if is_renumbered and authority.number in matcher.keys(bib_field.field):
        link, is_renumbered = replace(link, number=authority.number), False
    is_reheaded = authority.marc_key != link.marc_key
    if is_edited or is_reheaded or link.written is None:
        link, reason = _with_text_reviewed(link, bib_field, authority, matcher, is_reheaded)
        if reason:
            return link, reason
    return link, AUTHORITY_RENUMBERED if is_renumbered else ""


def _number_disagrees(link: Link, field: Field, authority: Held, matcher: Matcher) -> bool:
    before = set(matcher.keys(link.agreed))
    if set(matcher.keys(field)) == before or matcher.names(field, authority):
        return False
    added = [number for number in field.values("0") if not before & set(matcher.profile.numbers.keys(number))]
    return link.method == BY_NUMBER or any(matcher.contradicts(number, authority) for number in added)


def _with_text_reviewed(
    link: Link, bib_field: BibField, authority: Held, matcher: Matcher, is_reheaded: bool
) -> tuple[Link, str]:
    is_form = matcher.covered(bib_field, authority) is not None
    if has_exact_text(bib_field, authority.marc_key) or (is_form and (not is_reheaded or link.written is None)):
        agreeing = new_link(bib_field, authority, link.method, matcher, is_confirmed=True)
        return replace(agreeing, number=link.number), ""
    has_same_text = bib_field.own_heading.key == bib_field._replace(field=link.agreed).own_heading.key
    if link.written is None:
        return link, DOUBTFUL if has_same_text else TEXT_CHANGED
    if bib_field.field != link.agreed:
        if not has_same_text and covered_by(bib_field, link.marc_key) is None:
            return link, TEXT_CHANGED
        # Only the bib's own subfields changed, so the text that was agreed still goes with them.
        written = controlled_field(bib_field, link.marc_key, covered_by(bib_field, link.marc_key))
        link = replace(link, agreed=bib_field.field, written=written)
    if is_reheaded and has_exact_text(bib_field._replace(field=link.text), authority.marc_key):
        written = controlled_field(
            current := bib_field._replace(field=link.text),
            authority.marc_key,
            covered_by(current, authority.marc_key),
        )
        return replace(link, written=written, marc_key=authority.marc_key), ""
    return link, HEADING_CHANGED if is_reheaded else ""
