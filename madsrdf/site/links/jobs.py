"""What a cataloguer does to links: making, removing and updating them. All but `auto` is logged."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from madsrdf.errors import LinkError
from madsrdf.linking import links
from madsrdf.linking.codes import Action, LinkState, Method, Origin, Reason, Status
from madsrdf.linking.fields import BibField
from madsrdf.linking.rules import refusal
from madsrdf.linking.wording import REASONS
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.tables import edits, records
from madsrdf.site.catalogue.tables.edits import LoggedEdit
from madsrdf.site.catalogue.tables.links import bibs_with
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.linker import BibLinker, link_unlinked
from madsrdf.site.load.change import BATCH, Change
from madsrdf.site.load.sharing import read_ahead_of_writes
from madsrdf.site.record_ids import RecordIds
from madsrdf.standards.iris import segment

_FIELD_NAME = re.compile(r"([0-9]{3})(?:/([0-9]{1,6}))?")


class Edit(NamedTuple):
    """What a job did to one field, or why it left the field as it was."""

    bib: str
    field: str
    action: Action
    before: Field
    after: Field | None
    left_because: Reason | None = None


def find_bib(linker: BibLinker, name: str) -> Bib:
    """By its id, its 001 or its URI."""
    identifier = name.rpartition("/bibs/")[2].removeprefix("bibs/")
    paths = [f"bibs/{form}" for form in (identifier, segment("".join(identifier.split())))]
    for path in paths:
        if record := records.at(linker.database, path):
            return next(linker.open([record.id]))
    raise LinkError(f'the site has no bib "{name}"')


def find_field(bib: Bib, name: str) -> BibField:
    if not (parts := _FIELD_NAME.fullmatch(name)):
        raise LinkError(f'"{name}" is not a field: write a tag and its occurrence, such as 700/2')
    same_tag = [found for found in bib.fields if found.field.tag == parts[1]]
    if not parts[2] and len(same_tag) > 1:
        raise LinkError(f"{bib.path} has {len(same_tag)} fields {name}; say which, such as {name}/1")
    for found in same_tag:
        if found.name == f"{parts[1]}/{int(parts[2] or 1)}":
            return found
    if not same_tag and bib.fields and bib.record.tagged(parts[1]):
        raise LinkError(f"the site's rules do not let a {parts[1]} be linked")
    raise LinkError(
        f"{bib.path} has no linkable field {name}; it has {', '.join(found.name for found in bib.fields) or 'none'}"
    )


class LinkJobs:
    """The jobs on links, within one change to a site."""

    def __init__(self, change: Change, origin: Origin, address: str = "") -> None:
        """`origin`, and a browser's `address`, are for the log."""
        self._change, self._origin, self._address = change, origin, address
        self._database = change.database
        self._linker = BibLinker(change.database, change.profile, change.rules, change.changed)

    def bib(self, name: str) -> Bib:
        return find_bib(self._linker, name)

    def auto(self, by_heading: bool) -> int:
        change = self._change
        linking = partial(link_unlinked, change.profile, change.rules, by_heading)
        bibs = self._stage_for(Status.UNLINKED, "Linking bibs")
        change.keep_relinked(read_ahead_of_writes(self._database, linking, bibs, BATCH, change.workers))
        return change.links_made

    def add(self, bib: Bib, field_name: str, authority_name: str) -> Edit:
        found, authority = find_field(bib, field_name), self._authority(authority_name)
        if reason := refusal(found.field.tag, found.rule, authority):
            takes = f"; a {found.field.tag} takes a {' or '.join(found.rule.authority)}, and this is a {authority.tag}"
            detail = takes if authority.tag not in found.rule.authority else ""
            raise LinkError(f'{found.name} cannot be linked to "{authority.label}": {REASONS[reason]}{detail}')
        before = bib.text_of(found)
        bib.link(found, authority, Method.HAND)
        edit = self._log(bib, found.name, Action.LINK, authority.id, before, bib.text_of(found))
        self._linker.save(bib)
        return edit

    def remove(self, bib: Bib, field_name: str, is_gone: bool = False) -> Edit:
        """A link whose field is gone goes by the name that the field last had. `is_gone` prefers such a link."""
        attached = [
            found
            for found in bib.fields
            if found.name in (field_name, f"{field_name}/1") and found.position in bib.flags
        ]
        gone = [link for link in bib.gone if link.field_name in (field_name, f"{field_name}/1")]
        if gone and (is_gone or not attached):
            edit = self._drop(bib, gone[0])
        else:
            found = find_field(bib, field_name)
            if found.position not in bib.flags:
                raise LinkError(f"{found.name} of {bib.path} is not linked")
            edit = self._unlink(bib, found, LinkState.UNLINKED_BY_HAND)
        self._linker.save(bib)
        return edit

    def remove_broken(self) -> Iterator[Edit]:
        for bib in self._bibs_with(Status.INCONSISTENT, "Removing broken links"):
            yield from [self._drop(bib, link) for link in bib.gone]
            for found in bib.fields:
                if bib.flags.get(found.position) in links.BROKEN:
                    yield self._unlink(bib, found, LinkState.BROKEN_LINK_REMOVED)

    def update(self, everything: bool) -> Iterator[Edit]:
        for bib in self._bibs_with(Status.INCONSISTENT, "Updating bibs"):
            for found in bib.fields:
                flag = bib.flags.get(found.position)
                # A link that was doubtful from the start is no surer for a change in its authority.
                if flag and (everything or (flag in links.AUTHORITY_CHANGES and bib.links[found.position].is_in_force)):
                    yield self._update(bib, found)

    def update_one(self, bib: Bib, field_name: str) -> Edit:
        found = find_field(bib, field_name)
        if found.position not in bib.flags:
            raise LinkError(f"{found.name} of {bib.path} is not linked")
        edit = self._update(bib, found)
        if edit.left_because:
            raise LinkError(f"{found.name} was left: {REASONS[edit.left_because]}")
        self._linker.save(bib)
        return edit

    def _update(self, bib: Bib, found: BibField) -> Edit:
        authority, reason, _ = bib.update_target(found)
        before = bib.text_of(found)
        if not authority:
            return Edit(bib.path.removeprefix("bibs/"), found.name, Action.UPDATE, before, None, reason)
        bib.update(found, authority)
        return self._log(bib, found.name, Action.UPDATE, authority.id, before, bib.text_of(found))

    def _authority(self, name: str) -> BriefAuthority:
        authority_file = self._linker.authority_file
        at_path = authority_file.at("authorities/" + name.removeprefix("/").removeprefix("authorities/"))
        named = [at_path] if at_path else self._linker.matcher.named_by(name)
        if len(named) > 1:
            raise LinkError(
                f'"{name}" names {len(named)} authorities; give one of {", ".join(record.path for record in named)}'
            )
        if not named:
            raise LinkError(f'the site has no authority "{name}"; give its URI or its number')
        return named[0]

    def _stage_for(self, status: Status, stage: str) -> RecordIds:
        """The bibs that have a field in this state."""
        bibs = RecordIds()
        bibs.update(bibs_with(self._database, status))
        self._change.reporter.stage(stage, len(bibs))
        return bibs

    def _bibs_with(self, status: Status, stage: str) -> Iterator[Bib]:
        """They are saved as the caller has done with them."""
        for ids in batches(self._stage_for(status, stage), BATCH):
            opened = list(self._linker.open(ids))
            yield from opened
            self._linker.save(*opened)
            self._change.reporter.advance(len(ids))

    def _unlink(self, bib: Bib, found: BibField, state: LinkState) -> Edit:
        before = bib.text_of(found)
        bib.unlink(found, state)
        return self._log(
            bib, found.name, Action.UNLINK, bib.links[found.position].authority, before, bib.text_of(found)
        )

    def _drop(self, bib: Bib, link: links.Link) -> Edit:
        bib.detached.remove(link)
        return self._log(bib, link.field_name, Action.UNLINK, link.authority, link.text, None)

    def _log(self, bib: Bib, name: str, action: Action, authority: int, before: Field, after: Field | None) -> Edit:
        logged = LoggedEdit(
            self._change.time, self._origin, self._address, action, bib.id, name, authority, before, after
        )
        edits.log(self._database, logged)
        return Edit(bib.path.removeprefix("bibs/"), name, action, before, after)
