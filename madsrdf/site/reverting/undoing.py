"""Undoing the last load, harvest or refresh, by a further change that the log and its consumers see."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from madsrdf.errors import SiteError
from madsrdf.linking.codes import Action, Origin
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import FieldRow
from madsrdf.site.catalogue.tables import edits, links, overwritten, records
from madsrdf.site.catalogue.tables.edits import BriefEdit
from madsrdf.site.catalogue.tables.overwritten import LastLoad
from madsrdf.site.directory import SiteDirectory
from madsrdf.site.links.linker import Relinked
from madsrdf.site.load.change import BATCH, Change
from madsrdf.site.record_ids import RecordIds
from madsrdf.site.reverting.removing import remove

_BY_A_PERSON = (Origin.COMMAND_LINE, Origin.BROWSER)
_LISTED = 10


@dataclass
class Undone:
    """What an undo did."""

    time: str
    """That of the load."""
    was_first: bool
    removed: int = 0
    restored: int = 0
    relinked: int = 0
    """Bibs whose links are as they were again."""
    decisions_kept: int = 0
    decisions_dropped: int = 0


def undo(directory: SiteDirectory, force: bool = False, dry_run: bool = False) -> Undone:
    """Without `force`, it refuses to drop a link decision that was made after the load."""
    with directory.changing(dry_run=dry_run) as change:
        if not (load := overwritten.last_load(change.database)):
            raise SiteError(
                f"{directory.path} has no load to undo. Only the last can be undone, once, and not after an erase; "
                "to go further back, restore a backup"
            )
        return _Undo(change, load).run(force)


class _Undo:
    """One undo."""

    def __init__(self, change: Change, load: LastLoad) -> None:
        self._change, self._database, self._load = change, change.database, load
        self._done = Undone(load.time, load.first_new == 1)
        self._added, self._relinked, self._decided = RecordIds(), RecordIds(), RecordIds()
        self._added.update(range(load.first_new, change.first_new))
        self._added.update(overwritten.record_ids(self._database, were_gone=True))
        self._relinked.update(overwritten.bib_ids(self._database, with_new_links=True))

    def run(self, force: bool) -> Undone:
        self._settle_decisions(force)
        self._restore_links()
        overlaid = RecordIds()
        overlaid.update(overwritten.record_ids(self._database, were_gone=False))
        self._change.reporter.stage("Restoring", len(overlaid))
        self._change.convert_many_again(self._restored(overlaid))
        remove(self._change, self._added)
        self._change.resolve(makes_links=False)
        overwritten.restore_positions(self._database, self._load)
        overwritten.forget(self._database)
        self._done.removed, self._done.relinked = len(self._added), len(self._relinked)
        return self._done

    def _is_taken_back(self, edit: BriefEdit) -> bool:
        """A load never touches a rejection, which therefore stands for as long as its bib does."""
        if edit.bib in self._added:
            return True
        return edit.action != Action.REJECT and (edit.bib in self._relinked or (edit.authority or 0) in self._added)

    def _settle_decisions(self, force: bool) -> None:
        """The log marks as undone what the load did to links, and the later decisions that cannot stand without it."""
        lost: Counter[tuple[int, str]] = Counter()
        undone: Counter[tuple[int, str]] = Counter()
        for some in batches(edits.after(self._database, self._load.last_edit), BATCH):
            for edit in some:
                field, is_taken_back = (edit.bib, edit.field_name), self._is_taken_back(edit)
                if (edit.earlier_authority or 0) in self._added:
                    edits.forget_earlier_link(self._database, edit.id)
                if is_taken_back:
                    edits.note_undone(self._database, edit.id)
                if edit.is_undone:
                    undone[field] += 1
                elif edit.origin in _BY_A_PERSON:
                    self._decided.add(edit.bib)
                    if (
                        edit.action == Action.UNDO and undone[field]
                    ):  # it only took back what came with or after the load
                        undone[field] -= 1
                    elif is_taken_back:
                        lost[field] += 1
                    else:
                        self._done.decisions_kept += 1
        self._done.decisions_dropped = lost.total()
        if lost and not force:
            raise SiteError(self._refusal(list(lost)))

    def _refusal(self, fields: list[tuple[int, str]]) -> str:
        named = [f"{records.with_id(self._database, bib).path} {name}" for bib, name in fields[:_LISTED]]
        more = f" and {len(fields) - _LISTED:,} more" if len(fields) > _LISTED else ""
        return (
            f"undoing the load would lose link decisions that were made after it: {', '.join(named)}{more}. "
            "The load added their bib or authority, or changed that bib's links. Nothing was changed. "
            "To see them, run madsrdf links log; to drop them, add --force"
        )

    def _restore_links(self) -> None:
        bibs = RecordIds()
        bibs.update(overwritten.bib_ids(self._database))
        self._change.index.to_resolve.update(bibs)
        # Where a decision stands, the fields are left to be worked out again from it.
        for ids in batches((bib for bib in bibs if bib in self._relinked or bib not in self._decided), BATCH):
            now, restored = links.fields_of(self._database, ids), []
            for bib, old in overwritten.bib_rows(self._database, self._load, ids).items():
                differs = old.fields is not None and _published(old.fields) != _published(now[bib])
                restored.append(Relinked(bib, old.links, old.fields, None, [], differs, loses_triples=differs))
            self._change.keep_links(restored)

    def _restored(self, ids: RecordIds) -> Iterator[list[int]]:
        for some in batches(ids, BATCH):
            differing = overwritten.restore_records(self._database, self._load, some)
            self._done.restored += len(differing)
            yield differing


def _published(rows: list[FieldRow]) -> set[tuple[str, str, str]]:
    return {(row.properties, row.object, row.components) for row in rows if row.object or row.components}
