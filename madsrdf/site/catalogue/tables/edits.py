"""The log of changes to links. The changes that one command, load or form made are a run."""

from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import orjson

from madsrdf.linking.codes import Action, Origin
from madsrdf.marc.record import Field
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import AMONG, among, columns, insertion, select, value
from madsrdf.site.catalogue.tables import links
from madsrdf.site.catalogue.tables.links import LinkRow, decoded_field, encoded_field

if TYPE_CHECKING:
    from madsrdf.linking.links import Link

_EARLIER_AUTHORITY = "json_extract(earlier, '$.authority')"


class Run(NamedTuple):
    """When, where and by whom some links were changed."""

    run: int
    time: str
    origin: Origin
    address: str = ""
    """Of the browser, for a change that was made in one."""
    editor: str = ""
    """The name as it then was. A file of decisions may name several editors within one run."""


class Edit(NamedTuple):
    """One change to one field's link, with the field before and after, and what it takes to undo it."""

    action: Action
    bib: int
    field_name: str
    authority: int | None
    before: Field
    after: Field | None
    """None where the field was gone."""
    received: Field | None
    """The field as the bib then had it. It is not known for the changes of format 1."""
    earlier: "Link | None"
    """The link that the field had before."""


class EditRow(NamedTuple):
    """An edit as it is stored, with its fields and its earlier link as JSON."""

    action: str
    bib: int
    field_name: str
    authority: int | None
    before: str
    after: str | None
    received: str | None
    earlier: str | None


class LoggedEdit(NamedTuple):
    """An entry of the log."""

    id: int
    run: Run
    edit: Edit
    is_undone: bool


class RunSummary(NamedTuple):
    """A run, with how many changes of each kind it made, and how many of them all have not been undone."""

    run: Run
    actions: list[tuple[Action, int]]
    left: int
    editors: list[str]
    """Those who are named, in the order of their first changes."""

    @property
    def total(self) -> int:
        return sum(count for _, count in self.actions)

    @property
    def to_undo(self) -> bool:
        return bool(self.left) and any(action is not Action.UNDO for action, _ in self.actions)


def row_of(edit: Edit) -> EditRow:
    after, received = (encoded_field(field) if field else None for field in (edit.after, edit.received))
    earlier = orjson.dumps(links.row_of(edit.bib, 0, edit.earlier)._asdict()).decode() if edit.earlier else None
    return EditRow(
        edit.action.value,
        edit.bib,
        edit.field_name,
        edit.authority,
        encoded_field(edit.before),
        after,
        received,
        earlier,
    )


def _edit_in(row: EditRow) -> Edit:
    after, received = (decoded_field(text) if text else None for text in (row.after, row.received))
    earlier = links.link_in(LinkRow(**orjson.loads(row.earlier))) if row.earlier else None
    return Edit(
        Action(row.action), row.bib, row.field_name, row.authority, decoded_field(row.before), after, received, earlier
    )


def next_run(database: Database) -> int:
    return (value(database, "SELECT max(run) FROM edits") or 0) + 1


def log(database: Database, run: Run, rows: list[EditRow]) -> None:
    database.executemany(insertion("edits", Run._fields + EditRow._fields), [run + row for row in rows])


def logged(database: Database, bib: int | None = None, run: int | None = None) -> Iterator[LoggedEdit]:
    """Oldest first. They may be narrowed to one bib, or to one run."""
    filters = {name: number for name, number in (("bib", bib), ("run", run)) if number is not None}
    where = " AND ".join(f"{name} = ?" for name in filters) or "1"
    query = f"SELECT id, is_undone, {columns(Run)}, {columns(EditRow)} FROM edits WHERE {where} ORDER BY id"
    for number, is_undone, of_run, time, origin, address, editor, *row in database.execute(
        query, list(filters.values())
    ):
        made = Run(of_run, time, Origin(origin), address, editor)
        yield LoggedEdit(number, made, _edit_in(EditRow._make(row)), is_undone)


def runs(database: Database, limit: int, offset: int) -> list[int]:
    """The latest first."""
    query = "SELECT DISTINCT run FROM edits ORDER BY run DESC LIMIT ? OFFSET ?"
    return [run for (run,) in database.execute(query, (limit, offset))]


def summary_of(database: Database, run: int) -> RunSummary | None:
    query = """SELECT action, count(*), sum(NOT is_undone), editor, time, origin, address FROM edits
        WHERE run = ? GROUP BY action, editor ORDER BY min(id)"""
    if not (rows := database.execute(query, (run,)).fetchall()):
        return None
    time, origin, address = rows[0][4:]
    actions: Counter[Action] = Counter()
    for action, count, *_ in rows:
        actions[Action(action)] += count
    left, editors = sum(row[2] for row in rows), list(dict.fromkeys(row[3] for row in rows if row[3]))
    return RunSummary(Run(run, time, Origin(origin), address), list(actions.items()), left, editors)


def bibs_of_run(database: Database, run: int) -> list[int]:
    query = "SELECT DISTINCT bib FROM edits WHERE run = ? AND NOT is_undone ORDER BY bib"
    return [bib for (bib,) in database.execute(query, (run,))]


def last_run_to_undo(database: Database) -> int | None:
    """The last that a person began that has anything left to undo, and is not itself an undoing."""
    query = """SELECT run FROM edits WHERE origin IN (?, ?) AND action != ? AND NOT is_undone
        ORDER BY id DESC LIMIT 1"""
    run: int | None = value(database, query, (Origin.COMMAND_LINE, Origin.BROWSER, Action.UNDO))
    return run


class BriefEdit(NamedTuple):
    """An entry of the log without its fields. Its origin and action are codes."""

    id: int
    run: int
    origin: str
    action: str
    bib: int
    field_name: str
    authority: int | None
    is_undone: bool
    earlier_authority: int | None


def after(database: Database, edit: int) -> Iterator[BriefEdit]:
    rest = f"FROM (SELECT {', '.join(BriefEdit._fields[:-1])}, {_EARLIER_AUTHORITY} AS earlier_authority FROM edits)"
    return select(database, BriefEdit, f"{rest} WHERE id > ? ORDER BY id", (edit,))


def forget_earlier_link(database: Database, edit: int) -> None:
    database.execute("UPDATE edits SET earlier = NULL WHERE id = ?", (edit,))


def remove_naming(database: Database, records: list[int]) -> None:
    """Those of these bibs, and of each field that was ever linked to these authorities, whose words it may keep."""
    fields = f"SELECT bib, field_name FROM edits WHERE authority {AMONG} OR {_EARLIER_AUTHORITY} {AMONG}"
    database.execute(f"DELETE FROM edits WHERE bib {AMONG} OR (bib, field_name) IN ({fields})", among(records) * 3)


def note_undone(database: Database, edit: int) -> None:
    database.execute("UPDATE edits SET is_undone = 1 WHERE id = ?", (edit,))
