"""Links as a cataloguer reads them: the report, what a job did, and the log. Here codes become English."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.codes import Role, Status
from madsrdf.linking.wording import field_text, origin_in_words, reasons_in_words, reasons_named
from madsrdf.marc.record import Field
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.catalogue.tables import edits, links, records
from madsrdf.site.links.jobs import Edit
from madsrdf.site.read.view import View

_AT_ONCE = 500


class ReportRow(NamedTuple):
    """A linkable field in the report. These names are its columns."""

    bib: str
    field: str
    status: str
    reason: str
    heading: str
    authority: str
    authorized_heading: str


class EditRow(NamedTuple):
    """What a job did to a field. These names are its columns."""

    bib: str
    field: str
    action: str
    before: str
    after: str


class LogRow(NamedTuple):
    """An entry of the log. These names are its columns."""

    time: str
    origin: str
    action: str
    bib: str
    field: str
    authority: str
    before: str
    after: str


def report(
    view: View, status: str = "", reason: str = "", tag: str = "", limit: int = -1, offset: int = 0
) -> Iterator[ReportRow]:
    reasons = reasons_named(reason)
    if reason and not reasons:
        return
    for rows in batches(links.fields_that_fit(view.database, status, reasons, tag, limit, offset), _AT_ONCE):
        named = _by_id(view, [record for row in rows for record in (row.bib, row.authority)])
        for row in rows:
            authority = named.get(row.authority)
            uri, label = (view.uri(authority.path), authority.label) if authority else ("", "")
            why = reasons_in_words(row.reason, row.heading_reason)
            yield ReportRow(named[row.bib].identifier, row.name, row.status, why, row.heading, uri, label)


def _by_id(view: View, ids: list[int | None]) -> dict[int | None, Published]:
    return {record.id: record for record in records.with_ids(view.database, set(filter(None, ids)))}


def report_counts(view: View) -> dict[Status, Counter[str]]:
    """By status, then by reason."""
    return {
        status: Counter({reasons_in_words(*reasons): count for reasons, count in counts.items()})
        for status, counts in links.field_counts(view.database).items()
    }


def works(view: View, authority: Published, role: Role, limit: int, offset: int) -> tuple[int, list[Published]]:
    return links.works(view.database, authority.id, role, limit, offset)


def edit_row(edit: Edit) -> EditRow:
    action = f"left: {reasons_in_words(edit.left_because)}" if edit.left_because else edit.action
    return EditRow(edit.bib, edit.field, action, field_text(edit.before), field_text(edit.after))


def logged(view: View, bib: int | None = None) -> Iterator[LogRow]:
    """The changes to one bib's links, or to all, oldest first, less what the site withholds."""
    withholding = view.profile.withholding

    def published(field: Field | None) -> str:
        return field_text(field and withholding.kept(field, Counter()))

    for some in batches(edits.logged(view.database, bib), _AT_ONCE):
        named = _by_id(view, [record for edit in some for record in (edit.bib, edit.authority)])
        for edit in some:
            if not withholding.covers(edit.before.tag, "a"):
                yield LogRow(
                    time=edit.time,
                    origin=origin_in_words(edit.origin, edit.address),
                    action=edit.action,
                    bib=named[edit.bib].identifier,
                    field=edit.field_name,
                    authority=view.uri(named[edit.authority].path) if edit.authority else "",
                    before=published(edit.before),
                    after=published(edit.after),
                )
