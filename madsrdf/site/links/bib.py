"""A bib with its links, and the rows of the report that follow from them."""

import hashlib
from collections import Counter
from typing import NamedTuple

from madsrdf.linking.alignment import aligned
from madsrdf.linking.codes import LinkState, Method, Reason, Role, Status
from madsrdf.linking.control import subdivision_count
from madsrdf.linking.fields import BibField, heading_in, linkable_fields
from madsrdf.linking.links import Link, new_link, undone, updated_link
from madsrdf.linking.matching import Match, Matcher
from madsrdf.linking.properties import statement
from madsrdf.linking.review import reviewed
from madsrdf.linking.rules import Rules, refusal
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field, Record
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.tables.links import Reasons
from madsrdf.standards.headings import Heading, components
from madsrdf.standards.iris import thing_path


class Stored(NamedTuple):
    """What the catalogue has of a bib's links."""

    links: list[Link]
    rows: list[FieldRow]
    authorities: dict[int, BriefAuthority]
    """Those that the links name, by their ids."""


class Bib:
    """One bib with its links lined up against its fields. Nothing is stored until it is saved."""

    def __init__(
        self, id: int, path: str, record: Record, is_deprecated: bool, stored: Stored, rules: Rules, matcher: Matcher
    ) -> None:
        self.id, self.path, self.record = id, path, record
        self.stored_links, self.stored_rows, self.authorities = stored
        self._matcher, self._profile = matcher, matcher.profile
        self.fields = [] if is_deprecated else linkable_fields(record, rules)
        self._rules, self._gone_reason = rules, Reason.BIB_GONE if is_deprecated else Reason.FIELD_GONE
        self.links, self.detached = aligned(stored.links, self.fields, self.authorities, matcher, self._was_unlinked)
        self.flags: dict[int, Reason | None] = {}
        self._why_not: dict[int, Reasons] = {}
        self._searched: set[int] = set()
        for found in self.fields:
            if (link := self.links.get(found.position)) and link.state == LinkState.LINKED:
                self.links[found.position], self.flags[found.position] = reviewed(
                    link, found, self.authorities[link.authority], self._matcher
                )

    def _was_unlinked(self, found: BibField) -> bool:
        as_unlinked = (None, found.field.tag, self._label(found.field))
        return any((row.authority, row.name[:3], row.heading) == as_unlinked for row in self.stored_rows)

    @property
    def gone(self) -> list[Link]:
        """The links whose field is gone. Those of a tag that the site has stopped linking only lie dormant."""
        return [link for link in self.detached if link.state == LinkState.LINKED and link.received.tag in self._rules]

    def link_automatically(self, by_heading: bool = False, also_released: bool = False) -> int:
        """Link each field that was never linked or unlinked. Returns how many were linked."""
        made = 0
        for found in self.fields:
            earlier = self.links.get(found.position)
            if earlier and (not also_released or earlier.state in (LinkState.LINKED, LinkState.UNLINKED_BY_HAND)):
                continue
            match = self._matcher.by_number(found)
            self._why_not[found.position] = match.reason, None
            if by_heading and (reason := match.reason) in (Reason.NO_NUMBER, Reason.NO_SUCH_NUMBER):
                match = self._matcher.by_heading(found)
                is_telling = match.reason is not Reason.NO_SUCH_HEADING or reason is Reason.NO_NUMBER
                self._why_not[found.position] = reason, match.reason if is_telling else None
                self._searched.add(found.position)
            if match.authority:
                self.link(found, match.authority, match.method)
                made += 1
        return made

    def link(self, found: BibField, authority: BriefAuthority, method: Method) -> None:
        self._put(found, authority, new_link(found, authority, method, self._matcher, self.links.get(found.position)))

    def update(self, found: BibField, authority: BriefAuthority) -> None:
        self._put(found, authority, updated_link(self.links[found.position], found, authority, self._matcher))

    def _put(self, found: BibField, authority: BriefAuthority, link: Link) -> None:
        self.authorities[authority.id] = authority
        self.links[found.position], self.flags[found.position] = link, None if link.written else Reason.DOUBTFUL

    def unlink(self, found: BibField, state: LinkState) -> None:
        self.links[found.position] = undone(self.links[found.position], state)
        self.flags.pop(found.position, None)

    def update_target(self, found: BibField) -> Match:
        """The authority whose heading a linked field would take: its own, or that one's only successor."""
        authority = self.authorities[self.links[found.position].authority]
        choices = self._matcher.authority_file.successors(authority) if authority.is_deprecated else [authority]
        if len(choices) != 1:
            return Match(None, Reason.SEVERAL_SUCCESSORS if choices else Reason.NO_SUCCESSOR)
        reason = refusal(found.field.tag, found.rule, choices[0])
        if not reason and self._would_change_author(found, choices[0]):
            reason = Reason.AUTHOR_DIFFERS
        return Match(None if reason else choices[0], reason)

    def _would_change_author(self, found: BibField, authority: BriefAuthority) -> bool:
        """A 240 takes only the title of a heading, and so would put a new author's title under the old author."""
        if not found.is_title_part or found.main_entry is None:
            return False
        old, new = (
            components(Heading.from_marc_key(key))[0].key
            for key in (self.links[found.position].marc_key, authority.marc_key)
        )
        main_entry = next(
            (self.text_of(other) for other in self.fields if other.field == found.main_entry), found.main_entry
        )
        return new not in (old, heading_in(main_entry, main_entry.tag[1:]).key)

    def text_of(self, found: BibField) -> Field:
        """The field as an export gives it: with the authority's text and $0, if it has taken them."""
        link = self.links.get(found.position)
        if link is None:
            return found.field
        field = link.text
        if link.state != LinkState.LINKED or field is not link.written:
            return field
        authority = self.authorities[link.authority]
        uri = f"{self._profile.base}/{authority.path}"
        others = [
            (code, text)
            for code, text in field.subfields
            if code != "0" or text == uri or self._profile.numbers.keys(text) != [f"path:{authority.path}"]
        ]
        return Field(field.tag, field.indicators, others if ("0", uri) in others else [*others, ("0", uri)])

    def with_links(self) -> Record:
        """The record as it came, but for the fields that have an authority's text."""
        fields = list(self.record.fields)
        for found in self.fields:
            if (text := self.text_of(found)) != found.field:
                fields[found.position] = text
        return Record(self.record.leader, fields)

    def stamp(self, field_name: str) -> str:
        """Tells whether a field is still what a page showed: a load may put another in its place."""
        shown = [(row.heading, row.authority) for row in self.stored_rows if row.name == field_name]
        return hashlib.blake2b(repr(shown).encode(), digest_size=8).hexdigest()

    def rows(self) -> list[FieldRow]:
        rows = [
            FieldRow(
                self.id,
                -ordinal,
                link.field_name,
                Status.INCONSISTENT,
                self._gone_reason,
                None,
                self._label(link.text),
                link.authority,
            )
            for ordinal, link in enumerate(self.gone, 1)
        ]
        return rows[::-1] + [self._row(found) for found in self.fields]

    def rows_with_triples(self) -> list[FieldRow]:
        """For a new bib that is only converted: what its $0s would link, without the texts or the reasons."""
        rows = []
        for found in self.fields:
            if found.field.first("0"):
                authority = self._matcher.by_number(found).authority
                if triples := self._triples(found, authority):
                    rows.append(
                        FieldRow(
                            self.id,
                            found.position,
                            found.name,
                            Status.LINKED if authority else Status.UNLINKED,
                            None,
                            None,
                            "",
                            *triples,
                        )
                    )
        return rows

    def _row(self, found: BibField) -> FieldRow:
        link = self.links.get(found.position)
        heading = self._label(link.text if link else found.field)
        if link and link.state == LinkState.LINKED:
            authority, flag = self.authorities[link.authority], self.flags[found.position]
            status = Status.INCONSISTENT if flag else Status.LINKED
            reasons: Reasons = flag or self._remark(link, authority), None
        else:
            authority, status = None, Status.UNLINKED
            reasons = (Reason[link.state.name], None) if link else self._why_unlinked(found)
        triples = None if link and link.state == LinkState.UNLINKED_BY_HAND else self._triples(found, authority)
        return FieldRow(self.id, found.position, found.name, status, *reasons, heading, *triples or (None,))

    def _triples(
        self, found: BibField, authority: BriefAuthority | None
    ) -> tuple[int | None, Role | None, str, str] | None:
        """The last four columns of the field's row, if it says anything."""
        published = self.published(found.field)
        if authority is None:
            uri = self._matcher.outside_uri(published)
            return (None, None, " ".join(statement(published, False).properties), uri) if uri else None
        said = statement(published, authority.has_title)
        path = thing_path(authority.path) if said.is_of_thing and authority.has_thing else authority.path
        return authority.id, said.role, " ".join(said.properties), f"{self._profile.base}/{path}"

    def _remark(self, link: Link, authority: BriefAuthority) -> Reason | None:
        if link.method in (Method.HEADING, Method.PARTIAL):
            own, whole = heading_in(link.text, authority.tag[1:]), Heading.from_marc_key(authority.marc_key)
            return Reason.PARTIAL if subdivision_count(own) > subdivision_count(whole) else None
        is_other = self._matcher.names_another_thesaurus(link.text, authority)
        return Reason.FIELD_NAMES_OTHER_THESAURUS if is_other else None

    def _why_unlinked(self, found: BibField) -> Reasons:
        if found.position in self._searched:
            return self._why_not[found.position]
        reason, _ = self._why_not.get(found.position) or (self._matcher.by_number(found).reason, None)
        if reason is None:
            return Reason.NOT_LINKED_YET, None
        # What the last search by heading found stays for as long as the field does.
        for row in self.stored_rows:
            if (row.name, row.reason) == (found.name, reason) and row.heading == self._label(found.field):
                return reason, row.heading_reason
        return reason, None

    def published(self, field: Field) -> Field:
        withholding = self._profile.withholding
        if not withholding.covers_published_tags and field.tag < "900":
            return field
        return withholding.kept(field, Counter()) or Field(field.tag, field.indicators, [])

    def _label(self, field: Field) -> str:
        return heading_in(self.published(field), field.tag[1:]).label
