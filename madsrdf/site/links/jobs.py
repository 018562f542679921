"""What a cataloguer does to links: making, removing, updating, reviewing and undoing them. All of it is logged."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from madsrdf.errors import LinkError
from madsrdf.linking.codes import Action, LinkState, Method, Origin, Reason, Status
from madsrdf.linking.fields import BibField, refusal
from madsrdf.linking.links import AUTHORITY_CHANGES, BROKEN
from madsrdf.linking.wording import REASONS
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.database import limit_cache
from madsrdf.site.catalogue.tables import edits, links
from madsrdf.site.catalogue.tables.edits import LoggedEdit
from madsrdf.site.links import groups
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.finding import find_authority, find_bib, find_field
from madsrdf.site.links.groups import DOUBTS_OF_A_HEADING, Doubts, Fields
from madsrdf.site.links.linker import BibLinker, link_unlinked, relinked
from madsrdf.site.links.review import field_named, proposals_for
from madsrdf.site.links.undoing import undo
from madsrdf.site.links.updating import unseen_update_target, update_target
from madsrdf.site.load.change import BATCH, Change
from madsrdf.site.load.sharing import read_ahead_of_writes
from madsrdf.site.record_ids import RecordIds

# Jobs go through the bibs in order, so they need less of the catalogue at hand than a load does.
_CACHE_MEGABYTES = 48


class Done(NamedTuple):
    """What a job did to one field, or why it left the field as it was."""

    bib: str
    field: str
    action: Action
    before: Field
    after: Field | None
    left_because: Reason | None = None


class LinkJobs:
    """The jobs on links, within one change to a site. Together they are one run of the log."""

    def __init__(self, change: Change, origin: Origin, address: str = "", editor: str = "") -> None:
        """`origin`, a browser's `address` and the `editor`'s name are for the log."""
        self._change, self._database = change, change.database
        change.run = change.run._replace(origin=origin, address=address, editor=editor)
        self.run = change.run.run
        limit_cache(change.database, _CACHE_MEGABYTES)
        self.linker = BibLinker(change.database, change.profile, change.rules)

    @contextmanager
    def decided_by(self, editor: str) -> Iterator[None]:
        """What is done meanwhile is logged under this name, if there is one, in place of the run's own."""
        own = self._change.run
        self._change.run = own._replace(editor=editor or own.editor)
        try:
            yield
        finally:
            self._change.run = own

    def bib(self, name: str) -> Bib:
        return find_bib(self.linker, name)

    def auto(self, by_heading: bool) -> int:
        change = self._change
        linking = partial(link_unlinked, change.profile, change.rules, by_heading)
        bibs = self._stage("Linking bibs", links.bibs_to_link(self._database))
        change.keep_relinked(read_ahead_of_writes(self._database, linking, bibs, BATCH, change.workers))
        return change.links_made

    def add(self, bib: Bib, field_name: str, authority_name: str) -> Done:
        found, authority = find_field(bib, field_name), find_authority(self.linker, bib, authority_name)
        if reason := refusal(found, authority):
            takes = f"; a {found.field.tag} takes a {' or '.join(found.authority_tags)}, and this is a {authority.tag}"
            detail = takes if reason is Reason.WRONG_KIND else ""
            raise LinkError(f'{found.name} cannot be linked to "{authority.label}": {REASONS[reason]}{detail}')
        bib.link(found, authority, Method.HAND)
        return self._saved(bib)

    def accept(self, bib: Bib, field_name: str, authority_name: str = "") -> Done:
        """Without an authority, the one that is proposed."""
        return self.add(bib, field_name, authority_name or self._proposed(bib, field_name, "").path)

    def reject(self, bib: Bib, field_name: str, authority_name: str = "") -> Done:
        """A doubtful link is removed. Any other match is not offered for this bib's heading again."""
        _reject(bib, find_field(bib, field_name), self._proposed(bib, field_name, authority_name))
        return self._saved(bib)

    def _proposed(self, bib: Bib, field_name: str, authority_name: str) -> BriefAuthority:
        found = find_field(bib, field_name)
        proposed = [proposal.authority for proposal in proposals_for(bib, found)]
        if not proposed:
            raise LinkError(f"{found.name} of {bib.path} does not wait for review")
        if authority_name and (named := find_authority(self.linker, bib, authority_name)) not in proposed:
            raise LinkError(f'"{named.label}" is not proposed for {found.name} of {bib.path}')
        if len(proposed) > 1 and not authority_name:
            paths = ", ".join(record.path for record in proposed)
            raise LinkError(
                f"{len(proposed)} authorities are proposed for {found.name} of {bib.path}; give one of {paths}"
            )
        return named if authority_name else proposed[0]

    def with_same_heading(self, chosen: list[tuple[Bib, str]]) -> list[Fields]:
        return groups.with_same_heading(self.linker, [(bib, find_field(bib, name)) for bib, name in chosen])

    def decide_alike(
        self, fields: Fields, authority: int, accepts: bool, weighed: Doubts = DOUBTS_OF_A_HEADING
    ) -> Iterator[Done]:
        """The same decision for other fields. One that has been decided meanwhile is passed over."""
        [record] = self.linker.authority_file.with_ids([authority]).values()
        names: dict[int, list[str]] = {}
        for number, name in fields:
            names.setdefault(number, []).append(name)
        for bib in self._bibs("Deciding", names):
            for found in filter(None, [field_named(bib, name) for name in names[bib.id]]):
                if bib.is_settled(found):
                    continue
                if accepts and (reason := groups.why_left(bib, found, record, weighed)):
                    yield _left(bib, found.name, Action.LINK, bib.text_of(found), reason)
                elif accepts:
                    bib.link(found, record, Method.HAND)
                    yield _last_done(bib)
                elif record in dict(proposals_for(bib, found)):
                    _reject(bib, found, record)
                    yield _last_done(bib)

    def decide(self, bib: Bib, field_name: str, authority_name: str, accepts: bool, alike: Fields) -> list[Done]:
        """Accept or reject a match for one field, and for others with its heading."""
        authority = (
            find_authority(self.linker, bib, authority_name) if authority_name else self._proposed(bib, field_name, "")
        )
        weighed = groups.doubts(bib, find_field(bib, field_name), authority) if alike else ()
        done = (self.accept if accepts else self.reject)(bib, field_name, authority.path)
        return [done, *(self.decide_alike(alike, authority.id, accepts, weighed) if alike else ())]

    def remove(self, bib: Bib, field_name: str, is_gone: bool = False) -> Done:
        """A link whose field is gone goes by the name that the field last had. `is_gone` prefers such a link."""
        names = (field_name, f"{field_name}/1")
        gone = [link for link in bib.gone if link.field_name in names]
        if gone and (is_gone or not any(found.name in names for found in bib.linked())):
            bib.drop(gone[0])
        else:
            bib.unlink(self._linked_field(bib, field_name), LinkState.UNLINKED_BY_HAND)
        return self._saved(bib)

    def remove_broken(self) -> Iterator[Done]:
        for bib in self._bibs("Removing broken links", links.bibs_with(self._database, Status.INCONSISTENT)):
            for link in bib.gone:
                bib.drop(link)
                yield _last_done(bib)
            for found in list(bib.linked()):
                if bib.flags[found.place] in BROKEN:
                    bib.unlink(found, LinkState.BROKEN_LINK_REMOVED)
                    yield _last_done(bib)

    def update(self, everything: bool) -> Iterator[Done]:
        for bib in self._bibs("Updating bibs", links.bibs_with(self._database, Status.INCONSISTENT)):
            for found in list(bib.linked()):
                flag = bib.flags[found.place]
                # A link that was doubtful from the start is no surer for a change in its authority.
                if flag and (everything or (flag in AUTHORITY_CHANGES and bib.links[found.place].is_in_force)):
                    yield _update(bib, found, is_seen=False)

    def update_one(self, bib: Bib, field_name: str) -> Done:
        found = self._linked_field(bib, field_name)
        if reason := _update(bib, found, is_seen=True).left_because:
            raise LinkError(f"{found.name} was left: {REASONS[reason]}")
        return self._saved(bib)

    def last_run(self) -> int:
        if (run := edits.last_run_to_undo(self._database)) is None:
            raise LinkError("no change to links is left to undo; madsrdf links log lists those that loads made")
        return run

    def undo_run(self, run: int) -> Iterator[Done]:
        if not (bibs := edits.bibs_of_run(self._database, run)):
            raise LinkError(f"run {run} has nothing left to undo; madsrdf links log lists the runs")
        for bib in self._bibs("Undoing", bibs):
            history = list(edits.logged(self._database, bib.id))
            yield from [
                self._undo(bib, one, history) for one in reversed(history) if one.run.run == run and not one.is_undone
            ]

    def undo_field(self, bib: Bib, field_name: str) -> Done:
        """The last change to one field that has not been undone."""
        names, history = (field_name, f"{field_name}/1"), list(edits.logged(self._database, bib.id))
        own = [one for one in history if one.edit.field_name in names and one.edit.action is not Action.UNDO]
        if not (own := [one for one in own if not one.is_undone]):
            raise LinkError(f"the log has no change to {field_name} of {bib.path} that is left to undo")
        if reason := self._undo(bib, own[-1], history).left_because:
            raise LinkError(f"{field_name} of {bib.path} was left: {REASONS[reason]}")
        return self._saved(bib)

    def _undo(self, bib: Bib, logged: LoggedEdit, history: list[LoggedEdit]) -> Done:
        edit = logged.edit
        if not undo(bib, logged, history):
            return _left(bib, edit.field_name, Action.UNDO, edit.after or edit.before, Reason.CHANGED_SINCE)
        edits.note_undone(self._database, logged.id)
        history[history.index(logged)] = logged._replace(is_undone=True)
        return _last_done(bib)

    def _linked_field(self, bib: Bib, field_name: str) -> BibField:
        found = find_field(bib, field_name)
        if not bib.authority_of(found):
            raise LinkError(f"{found.name} of {bib.path} is not linked")
        return found

    def _saved(self, bib: Bib) -> Done:
        done = _last_done(bib)
        self._change.keep_links([relinked(bib)])
        return done

    def _stage(self, name: str, bibs: Iterable[int]) -> RecordIds:
        ids = RecordIds()
        ids.update(bibs)
        self._change.reporter.stage(name, len(ids))
        return ids

    def _bibs(self, stage: str, bibs: Iterable[int]) -> Iterator[Bib]:
        """They are saved as the caller has done with them."""
        for ids in batches(self._stage(stage, bibs), BATCH):
            opened = list(self.linker.open(ids))
            yield from opened
            self._change.keep_links(list(map(relinked, opened)))
            self._change.reporter.advance(len(ids))


def _reject(bib: Bib, found: BibField, authority: BriefAuthority) -> None:
    if bib.authority_of(found) == authority:
        bib.unlink(found, LinkState.UNLINKED_BY_HAND)
    else:
        bib.reject(found, authority)


def _update(bib: Bib, found: BibField, is_seen: bool) -> Done:
    authority, reason, *_ = (update_target if is_seen else unseen_update_target)(bib, found)
    if not authority:
        return _left(bib, found.name, Action.UPDATE, bib.text_of(found), reason)
    bib.update(found, authority)
    return _last_done(bib)


def _last_done(bib: Bib) -> Done:
    edit = bib.edits[-1]
    return Done(bib.path.removeprefix("bibs/"), edit.field_name, edit.action, edit.before, edit.after)


def _left(bib: Bib, field_name: str, action: Action, text: Field, reason: Reason | None) -> Done:
    return Done(bib.path.removeprefix("bibs/"), field_name, action, text, None, reason)
