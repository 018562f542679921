"""The runs of the log, and what undoing one of them, or one change, would put back. Nothing here is stored."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.codes import Action
from madsrdf.mads.model.authority_file import BriefAuthority
from madsrdf.marc.record import Field
from madsrdf.site.catalogue.tables import edits
from madsrdf.site.catalogue.tables.edits import LoggedEdit, RunSummary
from madsrdf.site.links.bib import Bib
from madsrdf.site.links.linker import BibLinker
from madsrdf.site.links.previews import stamp_of
from madsrdf.site.links.undoing import undo


class Undoing(NamedTuple):
    """A change in the log, and its field as it would be before and after the change is undone."""

    bib: Bib
    logged: LoggedEdit
    is_possible: bool
    now: Field
    then: Field | None
    authority: BriefAuthority | None
    """That to which the field would be linked afterwards."""


def runs(linker: BibLinker, limit: int, offset: int) -> list[RunSummary]:
    """The latest first."""
    return [found for run in edits.runs(linker.database, limit, offset) if (found := run_numbered(linker, run))]


def run_numbered(linker: BibLinker, run: int) -> RunSummary | None:
    return edits.summary_of(linker.database, run)


def last_change(linker: BibLinker, bib: Bib, field_name: str) -> LoggedEdit | None:
    """The one that undoing the field would take back."""
    history = reversed(list(edits.logged(linker.database, bib.id)))
    own = (one for one in history if one.edit.field_name in (field_name, f"{field_name}/1"))
    return next((one for one in own if one.edit.action is not Action.UNDO and not one.is_undone), None)


def stamp_of_change(bib: Bib, logged: LoggedEdit) -> str:
    return stamp_of((logged.id, bib.stamp(logged.edit.field_name)))


def if_change_undone(linker: BibLinker, bib: Bib, logged: LoggedEdit) -> Undoing:
    """This leaves the bib as the undoing would, so it is not one to save."""
    return _tried(bib, logged, list(edits.logged(linker.database, bib.id)))


def bibs_to_undo(linker: BibLinker, run: int) -> list[int]:
    return edits.bibs_of_run(linker.database, run)


def if_run_undone(linker: BibLinker, run: int, bibs: list[int]) -> Iterator[Undoing]:
    for bib in linker.open(bibs):
        history = list(edits.logged(linker.database, bib.id))
        own = [one for one in history if one.run.run == run and not one.is_undone]
        yield from [_tried(bib, one, history) for one in reversed(own)][::-1]


def _tried(bib: Bib, logged: LoggedEdit, history: list[LoggedEdit]) -> Undoing:
    if not undo(bib, logged, history):
        return Undoing(bib, logged, False, logged.edit.before, logged.edit.after, None)
    history[history.index(logged)] = logged._replace(is_undone=True)
    edit = bib.edits[-1]
    linked = [bib.authority_of(found) for found in bib.linked() if found.name == edit.field_name and edit.after]
    return Undoing(bib, logged, True, edit.before, edit.after, linked[0] if linked else None)
