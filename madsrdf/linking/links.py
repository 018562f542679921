"""A link: how it is made, updated and undone, and the text that it gives its field."""

from dataclasses import dataclass, replace

from madsrdf.linking.codes import LinkState, Method, Reason
from madsrdf.linking.control import also_controlling, controlled_field, controlled_text, covered_by, subdivision_count
from madsrdf.linking.fields import BibField
from madsrdf.linking.matching import Matcher
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.standards.headings import SUBDIVISIONS, Heading
from madsrdf.standards.naco import fold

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
    def text(self) -> Field:
        """What the field now says."""
        return self.written if self.written and self.is_in_force else self.received

    @property
    def is_in_force(self) -> bool:
        """Whether the field has the authority's text, and no load has edited it since."""
        return self.written is not None and self.received == self.agreed


def new_link(
    bib_field: BibField, authority: BriefAuthority, method: Method, matcher: Matcher, earlier: Link | None = None
) -> Link:
    """`earlier` is a decision that this one replaces; the text that it left is the text to start from.

    A link by hand takes the authority's text even where the field has another heading.
    """
    if earlier and earlier.state == LinkState.LINKED and earlier.authority == authority.id:
        return updated_link(replace(earlier, method=method), bib_field, authority, matcher)
    current = bib_field._replace(field=_without_brought_subdivisions(earlier)) if earlier else bib_field
    covered, written = matcher.covered(current, authority), None
    if covered is not None or method == Method.HAND:
        written = written_for(current, authority.marc_key, covered)
        written = _with_current_numbers(written, authority, matcher, is_confirmed=method == Method.HAND)
    return _agreeing(bib_field, authority, method, written)


def updated_link(link: Link, bib_field: BibField, authority: BriefAuthority, matcher: Matcher) -> Link:
    """The link with the present heading of its authority, or of a successor, in place of the whole of the old one."""
    current = bib_field._replace(field=link.text)
    covered = matcher.covered(current, authority)
    if covered is not None:
        current = also_controlling(current, current.own_heading.subfields)
    if link.is_in_force or covered_by(current, link.marc_key) is not None:
        covered = max(covered or 0, subdivision_count(Heading.from_marc_key(link.marc_key)))
        current = also_controlling(current, controlled_text(current, link.marc_key))
    written = controlled_field(current, authority.marc_key, covered)
    written = _with_current_numbers(written, authority, matcher, is_confirmed=True, former=link.number)
    rests_on_person = link.method == Method.NUMBER and not matcher.names(bib_field.field, authority)
    return _agreeing(bib_field, authority, Method.HAND if rests_on_person else link.method, written)


def undone(link: Link, state: LinkState) -> Link:
    """The field keeps its text, but no $0 that the link gave it."""
    if link.written is None:
        return replace(link, state=state)
    kept = [one for one in link.written.subfields if one[0] != "0" or one in link.agreed.subfields]
    return replace(link, state=state, written=replace(link.written, subfields=kept))


def written_for(bib_field: BibField, marc_key: str, covered: int | None) -> Field:
    whole = bib_field if covered is None else also_controlling(bib_field, bib_field.own_heading.subfields)
    return controlled_field(whole, marc_key, covered)


def _agreeing(bib_field: BibField, authority: BriefAuthority, method: Method, written: Field | None) -> Link:
    field, was = bib_field.field, (authority.marc_key, authority.number)
    return Link(
        LinkState.LINKED, method, authority.id, bib_field.name, field, field, written, *was, True, bib_field.name_key
    )


def _without_brought_subdivisions(link: Link) -> Field:
    """Subdivisions that came with one authority's heading do not stay when another takes its place."""
    if link.state != LinkState.LINKED:
        return link.text
    own = {fold(text) for text in link.received.values("vxyz")}
    kept = [(code, text) for code, text in link.text.subfields if code not in SUBDIVISIONS or fold(text) in own]
    return replace(link.text, subfields=kept)


def _with_current_numbers(
    field: Field, authority: BriefAuthority, matcher: Matcher, is_confirmed: bool, former: str = ""
) -> Field:
    """An outdated $0 gives way to the authority's present number in the same file, where that has a URI."""
    if not field.first("0"):
        return field
    numbers = matcher.profile.numbers
    is_renumbered = former not in authority.numbers.split()
    outdated = [
        text
        for text in field.values("0")
        if (is_renumbered and former in numbers.keys(text))
        or _is_outdated(text, field, authority, matcher, is_confirmed)
    ]
    if not outdated:
        return field
    kept = replace(field, subfields=[one for one in field.subfields if one[0] != "0" or one[1] not in outdated])
    sources = {key.partition(":")[0] for text in outdated for key in numbers.keys(text)}
    for key in authority.numbers.split():
        if key.partition(":")[0] in sources and key not in matcher.keys(kept) and (uri := numbers.source_uri(key)):
            kept.subfields.append(("0", uri))
    return kept


def _is_outdated(number: str, field: Field, authority: BriefAuthority, matcher: Matcher, is_confirmed: bool) -> bool:
    """Without a person's word, only a number that the authority itself has cancelled is."""
    keys, named = matcher.profile.numbers.keys(number), matcher.named_by(number)
    if any(record.id == authority.id for record in named):
        is_current = {*authority.numbers.split(), f"path:{authority.path}"}.intersection(keys)
        return not is_current and any(map(authority.has_number_from, keys))
    if not is_confirmed or not keys:
        return False
    if keys[0].startswith("path:"):
        return True
    subdivisions = len(field.values("vxyz")) if field.tag[0] == "6" else 0
    may_be_whole_string = not named and subdivisions > subdivision_count(Heading.from_marc_key(authority.marc_key))
    return not may_be_whole_string and matcher.contradicts(number, authority)
