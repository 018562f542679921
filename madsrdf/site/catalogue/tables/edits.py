"""The log of changes to links."""

from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.codes import Action, Origin
from madsrdf.marc.record import Field
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.sql import insertion, select
from madsrdf.site.catalogue.tables.links import decoded_field, encoded_field


class LoggedEdit(NamedTuple):
    """One change to one field's link, with the field before and after."""

    time: str
    origin: Origin
    address: str
    """Of the browser, for a change that was made in one."""
    action: Action
    bib: int
    field_name: str
    authority: int | None
    before: Field
    after: Field | None
    """None where the field was gone."""


def log(database: Database, edit: LoggedEdit) -> None:
    row = edit._asdict() | {"before": encoded_field(edit.before), "after": edit.after and encoded_field(edit.after)}
    database.execute(insertion("edits", list(row)), list(row.values()))


def logged(database: Database, bib: int | None) -> Iterator[LoggedEdit]:
    """Those of one bib, or with None of all, oldest first."""
    rest = f"FROM edits {'WHERE bib = ?' if bib else ''} ORDER BY id"
    for row in select(database, LoggedEdit, rest, [bib] if bib else []):
        before, after = decoded_field(str(row.before)), decoded_field(str(row.after)) if row.after else None
        yield row._replace(origin=Origin(row.origin), action=Action(row.action), before=before, after=after)
