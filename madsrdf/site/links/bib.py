"""A bib with its links, and all that can be done to them."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from madsrdf.linking.alignment import aligned, aligned_subdivisions
from madsrdf.linking.codes import Action, LinkState, Method, Reason
from madsrdf.linking.control import controlled_text
from madsrdf.linking.fidelity import as_received, is_decomposed
from madsrdf.linking.fields import (
    BibField,
    Place,
    label_of,
    linkable_fields,
    subdivision_positions,
)
from madsrdf.linking.flags import examined
from madsrdf.linking.forms import covered_by
from madsrdf.linking.links import Link, new_link, unlinked, updated_link
from madsrdf.linking.matching import Match, Matcher
from madsrdf.linking.rules import Rules
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field, Record
from madsrdf.site.catalogue.rows import FieldRow, Published
from madsrdf.site.catalogue.tables.edits import Edit
from madsrdf.site.catalogue.tables.links import Reasons

_WITHOUT_A_LINK = (Reason.NO_NUMBER, Reason.NO_SUCH_NUMBER)
_NO_NUMBER = Match(None, Reason.NO_NUMBER)


class Stored(NamedTuple):
    """What the catalogue has of a bib's links."""

    links: list[Link]
    rows: list[FieldRow]
    authorities: dict[int, BriefAuthority]
    """Those that the links name, by their ids."""
    rejections: set[tuple[str, int]]
    """Each match that was rejected in review, as the key of the field's heading and the authority."""


class Bib:
    """One bib with its links lined up against its fields. Nothing is stored until it is saved."""

    def __init__(self, published: Published, record: Record, stored: Stored, rules: Rules, matcher: Matcher) -> None:
        self.id, self.path, self.record = published.id, published.path, record
        self.stored, self.authorities, self.rejections = stored, stored.authorities, set(stored.rejections)
        self.matcher, self._rules, self.is_deprecated = matcher, rules, published.is_deprecated
        self.fields = [] if self.is_deprecated else linkable_fields(record, rules)
        self.numbers_at = {one.position: own for one in self.fields if (own := matcher.numbers.all_in(one.field))}
        """The numbers that the fields came with, by position. A field that has none needs much less work."""
        self._subdivisions: dict[int, list[BibField]] = {}
        self.edits: list[Edit] = []
        """What has been done since the bib was opened, for the log."""
        self.flags: dict[Place, Reason | None] = {}
        self.searched: dict[Place, Reasons] = {}
        """Why each field that has just been looked for by heading was not linked."""
        self.tried: dict[Place, Reasons] = {}
        """The same for each that has been looked for by its numbers alone."""
        of_fields = [link for link in stored.links if not link.is_of_subdivision]
        self.links, self.detached = aligned(of_fields, self.fields, self.authorities, matcher, self._was_unlinked)
        if of_parts := [link for link in stored.links if link.is_of_subdivision]:
            parts = [part for found in self.fields for part in self.subdivisions(found)]
            self.links |= aligned_subdivisions(of_parts, parts)
            self.detached += [link for link in of_parts if link.received.tag not in rules]
        for found in self.linked() if self.links else ():
            self._examine(found)

    def _examine(self, found: BibField) -> None:
        link = self.links[found.place]
        now, self.flags[found.place] = examined(link, found, self.authorities[link.authority], self.matcher)
        self.links[found.place] = now
        if now.text != link.text:
            self.note(found, Action.UPDATE, link, link.text)

    def _was_unlinked(self, found: BibField) -> bool:
        return any(row.authority is None for row in self.rows_with(found.field.tag, self.label(found.field)))

    def rows_with(self, tag: str, heading: str) -> list[FieldRow]:
        """Of those that are stored."""
        return self._rows_by_heading.get((tag, heading), [])

    @cached_property
    def _rows_by_name(self) -> dict[str, list[FieldRow]]:
        rows: dict[str, list[FieldRow]] = {}
        for row in self.stored.rows:
            rows.setdefault(row.name, []).append(row)
        return rows

    @cached_property
    def _rows_by_heading(self) -> dict[tuple[str, str], list[FieldRow]]:
        rows: dict[tuple[str, str], list[FieldRow]] = {}
        for row in self.stored.rows:
            rows.setdefault((row.name[:3], row.heading), []).append(row)
        return rows

    def subdivisions(self, found: BibField) -> list[BibField]:
        if found.position not in self._subdivisions:
            subfields, positions = found.field.subfields, subdivision_positions(found.field)
            numbers = self.numbers_of_subdivisions(found) if positions else {}
            self._subdivisions[found.position] = [
                found.subdivision(part, [subfields[at] for at in (position, *numbers.get(position, ()))])
                for part, position in enumerate(positions, 1)
            ]
        return self._subdivisions[found.position]

    def numbers_of_subdivisions(self, found: BibField) -> dict[int, list[int]]:
        return self.matcher.numbers.of_subdivisions(found.field) if found.position in self.numbers_at else {}

    def own_subdivisions(self, found: BibField) -> list[BibField]:
        """Those that the field's own link does not cover, and so may have links of their own."""
        parts, link = self.subdivisions(found), self.links.get(found.place)
        if not parts or not link or not link.is_in_force:
            return parts
        current = found.with_text(link.text)
        own = current.own_heading.subfields[covered_by(current, link.marc_key) or 1 :]
        kept = [
            part for part, text in zip(reversed(parts), reversed(own), strict=False) if part.field.subfields[0] == text
        ]
        return kept[::-1]

    def linked(self) -> Iterator[BibField]:
        """The fields and the subdivisions whose links stand."""
        has_parts = any(part for _, part in self.links)
        for found in self.fields:
            yield from [found] if self.authority_of(found) else ()
            yield from filter(self.authority_of, self.own_subdivisions(found) if has_parts else ())

    def authority_of(self, found: BibField) -> BriefAuthority | None:
        link = self.links.get(found.place)
        return self.authorities[link.authority] if link and link.state == LinkState.LINKED else None

    def is_settled(self, found: BibField) -> bool:
        """Whether the field has a link that does not wait for review."""
        return bool(self.authority_of(found)) and self.flags[found.place] is not Reason.DOUBTFUL

    @property
    def gone(self) -> list[Link]:
        """The links whose field is gone. Those of a tag that the site has stopped linking only lie dormant."""
        return [link for link in self.detached if link.state == LinkState.LINKED and link.received.tag in self._rules]

    def match(self, found: BibField, by_heading: bool, lists_all: bool = True) -> tuple[Match, Reasons]:
        """What automatic linking makes of a field, and the reasons for the report if that is no link."""
        rejected = self.rejected_for(found)
        lists_all = lists_all or bool(rejected)
        match = self.matcher.by_number(found, rejected, lists_all) if found.position in self.numbers_at else _NO_NUMBER
        if not by_heading or (reason := match.reason) not in _WITHOUT_A_LINK:
            return match, (match.reason, None)
        match = self.matcher.by_heading(found, rejected, lists_all)
        is_telling = match.reason is not Reason.NO_SUCH_HEADING or reason is Reason.NO_NUMBER
        return match, (reason, match.reason if is_telling else None)

    def rejected_for(self, found: BibField) -> list[int]:
        return [authority for heading, authority in self.rejections if heading == found.key]

    def may_link(self, found: BibField, is_asked_for: bool) -> bool:
        link = self.links.get(found.place)
        if link is None or not is_asked_for:
            return link is None
        return link.state is LinkState.BROKEN_LINK_REMOVED or (link.state is LinkState.UNDONE and not link.is_in_force)

    def link(self, found: BibField, authority: BriefAuthority, method: Method, is_asked_for: bool = True) -> None:
        """A link that a load finds in the bib is logged only if it changes the field."""
        self.put(found, Action.LINK, self.link_to(found, authority, method), authority)
        if not is_asked_for and self.edits[-1].before == self.edits[-1].after:
            self.edits.pop()

    def link_to(self, found: BibField, authority: BriefAuthority, method: Method) -> Link:
        """The link that the field would have."""
        return new_link(found, authority, method, self.matcher, self.links.get(found.place))

    def update(self, found: BibField, authority: BriefAuthority) -> None:
        self.put(found, Action.UPDATE, updated_link(self.links[found.place], found, authority, self.matcher), authority)

    def unlink(self, found: BibField, state: LinkState) -> None:
        self.put(found, Action.UNLINK, unlinked(self.links[found.place], state))

    def drop(self, link: Link) -> None:
        """For a link whose field is gone."""
        self.detached.remove(link)
        self.edits.append(Edit(Action.UNLINK, self.id, link.field_name, link.authority, link.text, None, None, link))

    def reject(self, found: BibField, authority: BriefAuthority) -> None:
        self.rejections.add((found.key, authority.id))
        self.search_again(found)
        text = self.text_of(found)
        self.edits.append(Edit(Action.REJECT, self.id, found.name, authority.id, text, text, found.field, None))

    def search_again(self, found: BibField) -> None:
        """A rejection holds for every field of the bib that has the heading."""
        for other in self.fields:
            if other.key == found.key:
                self.searched[other.place] = self.match(other, by_heading=True, lists_all=False)[1]

    def put(self, found: BibField, action: Action, link: Link | None, authority: BriefAuthority | None = None) -> None:
        """Give the field this link in place of the one it has, and note that for the log."""
        earlier = self.links.pop(found.place, None)
        before = self.text_with(found, earlier)
        if authority:
            self.authorities[authority.id] = authority
        self.flags.pop(found.place, None)
        if link:
            self.links[found.place] = link
        if link and link.state == LinkState.LINKED:
            self.flags[found.place] = None if link.written else Reason.DOUBTFUL
        self.note(found, action, earlier, before)

    def note(self, found: BibField, action: Action, earlier: Link | None, before: Field) -> None:
        link = self.links.get(found.place) or earlier
        after, authority = self.text_with(found, self.links.get(found.place)), link.authority if link else None
        self.edits.append(Edit(action, self.id, found.name, authority, before, after, found.field, earlier))

    def text_with(self, found: BibField, link: Link | None, authority: BriefAuthority | None = None) -> Field:
        """The field as this link leaves it, with its numbers. The links of its subdivisions are not in it."""
        if link is None:
            return found.field
        if link.state != LinkState.LINKED or not link.is_in_force or found.part:
            return link.text
        authority, current = authority or self.authorities[link.authority], found.with_text(link.text)
        positions, covered = current.heading_positions, len(controlled_text(current, link.marc_key))
        # After a subdivision, a number would be read as that subdivision's alone.
        is_beginning = (
            covered < len(positions)
            and not authority.has_subdivisions
            and covered_by(current, link.marc_key) == covered
        )
        is_foreign = self.matcher.names_another_thesaurus(link.text, authority)
        return self.matcher.numbers.completed(
            current, authority, positions[covered] if is_beginning else None, not is_foreign
        )

    def text_of(self, found: BibField) -> Field:
        """The field as an export gives it, but in NFC."""
        field = self.text_with(found, self.links.get(found.place))
        for part in () if found.part else self.own_subdivisions(found):
            if (link := self.links.get(part.place)) and link.text != part.field:
                position = subdivision_positions(field)[part.part - len(self.subdivisions(found)) - 1]
                old, new = ([one for one in text.subfields if one[0] not in "27"] for text in (part.field, link.text))
                rest = [one for one in field.subfields[position + 1 :] if one not in old[1:]]
                field = Field(field.tag, field.indicators, [*field.subfields[:position], *new, *rest])
        return field

    def with_links(self) -> Record:
        """The record as it came, but for what its links change."""
        fields, decomposed = list(self.record.fields), None
        for found in self.fields if self.links else ():
            if (text := self.text_of(found)) != found.field:
                decomposed = is_decomposed(self.record) if decomposed is None else decomposed
                fields[found.position] = as_received(fields[found.position], text, decomposed)
        return Record(self.record.leader, fields)

    def stamp(self, field_name: str) -> str:
        """Tells whether a field is still what a page showed: a load may put another in its place."""
        shown = [(row.heading, row.authority) for row in self._rows_by_name.get(field_name, ())]
        return hashlib.blake2b(repr(shown).encode(), digest_size=8).hexdigest()

    def published(self, field: Field) -> Field:
        withholding = self.matcher.profile.withholding
        if field.tag in withholding.open_tags:
            return field
        return withholding.kept(field, Counter()) or Field(field.tag, field.indicators, [])

    def whole_label(self, found: BibField) -> str:
        """For a 240, with the name that goes before it."""
        name = self.label(found.main_entry).rstrip(",.") if found.is_title_part and found.main_entry else ""
        return (f"{name}. " if name else "") + self.label(found.field)

    def label(self, field: Field) -> str:
        return label_of(self.published(field), field.tag[1:])
