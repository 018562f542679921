"""A link: how it is made, updated and undone, and the text that it gives its field."""

from dataclasses import dataclass, replace

from madsrdf.linking.codes import LinkState, Method, Reason
from madsrdf.linking.control import begun_with, controlled_field, controlled_text
from madsrdf.linking.fields import BibField
from madsrdf.linking.forms import Fit, Form, covered_by
from madsrdf.linking.matching import Matcher
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field

AUTHORITY_CHANGES = (Reason.HEADING_CHANGED, Reason.KIND_CHANGED, Reason.AUTHORITY_RENUMBERED, Reason.AUTHORITY_GONE)
BROKEN = (Reason.FIELD_GONE, Reason.BIB_GONE, Reason.NUMBER_CHANGED, Reason.NUMBER_TAKEN, Reason.AUTHORITY_GONE)


@dataclass(frozen=True, slots=True)
class Link:
    """A decision about one field. The bib is never rewritten: the link holds the text that replaces the field's."""

    state: LinkState
    method: Method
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
    name_key: str = ""
    """For a 240, the bib's 1XX as it was then."""

    @property
    def is_of_subdivision(self) -> bool:
        return "." in self.field_name

    @property
    def text(self) -> Field:
        """What the field now says."""
        return self.written if self.written and self.is_in_force else self.received

    @property
    def is_in_force(self) -> bool:
        """Whether the field has the authority's text, and no load has edited it since."""
        return self.written is not None and self.received == self.agreed


def text_by_itself(bib_field: BibField, authority: BriefAuthority, matcher: Matcher) -> Field | None:
    """The text that a field takes with no person's word for it; None if it is another heading."""
    found = matcher.fit(bib_field, authority)
    if _keeps_its_words(bib_field, authority, found, matcher):
        return bib_field.field
    if found is None or found.form is Form.OTHER_LETTERS:
        return None
    return controlled_field(bib_field, authority.marc_key, found.covered)


def _keeps_its_words(bib_field: BibField, authority: BriefAuthority, found: Fit | None, matcher: Matcher) -> bool:
    """As a subdivision, a place has another form than its heading: "Ohio--Lebanon" for "Lebanon (Ohio)"."""
    is_place = bib_field.part and authority.tag == "151" and not (found and found.form is Form.HEADING)
    return bool(is_place or matcher.why_its_words_stay(bib_field, authority))


def new_link(
    bib_field: BibField, authority: BriefAuthority, method: Method, matcher: Matcher, earlier: Link | None = None
) -> Link:
    """`earlier` is a decision that this one replaces; the text that it left is the text to start from.

    A link by hand takes the authority's text even where the field has another heading.
    """
    if earlier and earlier.state == LinkState.LINKED and earlier.authority == authority.id:
        return updated_link(replace(earlier, method=method), bib_field, authority, matcher)
    current = bib_field.with_text(_text_to_start_from(earlier)) if earlier else bib_field
    if method is not Method.HAND:
        return _agreeing(bib_field, authority, method, text_by_itself(current, authority, matcher))
    found, written = matcher.fit(current, authority), current.field
    if not _keeps_its_words(current, authority, found, matcher):
        covered = found.covered if found else begun_with(current, authority.marc_key)
        written = controlled_field(current, authority.marc_key, covered, takes_codes=True)
    return _agreeing(bib_field, authority, method, matcher.numbers.corrected(written, authority))


def updated_link(link: Link, bib_field: BibField, authority: BriefAuthority, matcher: Matcher) -> Link:
    """The link with the present heading of its authority, or of a successor, in place of the whole of the old one."""
    current, written = bib_field.with_text(link.text), link.text
    found = matcher.fit(current, authority)
    if not _keeps_its_words(current, authority, found, matcher):
        covered = max(found.covered if found else 0, _covered_before(link, current) or 0)
        is_retyped = link.marc_key[3] != authority.marc_key[3]
        written = controlled_field(current, authority.marc_key, covered or None, is_retyped, takes_codes=True)
    rests_on_person = link.method == Method.NUMBER and not matcher.numbers.names(bib_field.field, authority)
    method = Method.HAND if rests_on_person else link.method
    return _agreeing(bib_field, authority, method, matcher.numbers.corrected(written, authority))


def _covered_before(link: Link, current: BibField) -> int | None:
    """A 240 that has the title of its link's heading has it whatever has become of the bib's 1XX."""
    if link.is_in_force and current.is_title_part:
        return len(controlled_text(current, link.marc_key))
    return covered_by(current, link.marc_key) or begun_with(current, link.marc_key)


def unlinked(link: Link, state: LinkState) -> Link:
    """The field keeps its text, but no number that the link gave it."""
    if link.written is None:
        return replace(link, state=state)
    kept = [one for one in link.written.subfields if one[0] != "0" or one in link.agreed.subfields]
    return replace(link, state=state, written=replace(link.written, subfields=kept))


def _agreeing(bib_field: BibField, authority: BriefAuthority, method: Method, written: Field | None) -> Link:
    field, was = bib_field.field, (authority.marc_key, authority.number)
    return Link(
        LinkState.LINKED, method, authority.id, bib_field.name, field, field, written, *was, True, bib_field.name_key
    )


def _text_to_start_from(link: Link) -> Field:
    """What came with one authority's heading does not stay when another takes its place."""
    return link.received if link.state == LinkState.LINKED else link.text
