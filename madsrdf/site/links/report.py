"""Links as a cataloguer reads them: the report, what a job did, and the log. Here codes become English."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from madsrdf.linking.codes import Reason, Role, Status
from madsrdf.linking.wording import field_text, origin_in_words, reasons_in_words, reasons_named
from madsrdf.marc.record import Field
from madsrdf.site.batches import batches
from madsrdf.site.catalogue.rows import Published
from madsrdf.site.catalogue.tables import edits, links, records
from madsrdf.site.links.jobs import Done
from madsrdf.site.links.review import text_if_linked, waiting
from madsrdf.site.read.view import View

WAITING = frozenset({Reason.WAITS_FOR_REVIEW, Reason.SEVERAL_MATCHES, Reason.DOUBTFUL})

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
    run: str
    undone: str
    editor: str


class ReviewRow(NamedTuple):
    """A proposed match. These names are its columns: the report's, and then its own."""

    bib: str
    field: str
    status: str
    reason: str
    heading: str
    authority: str
    authorized_heading: str
    evidence: str
    before: str
    after: str
    decision: str = ""


def report(
    view: View,
    status: str = "",
    reason: str = "",
    tag: str = "",
    limit: int = -1,
    offset: int = 0,
    with_parts: bool = False,
) -> Iterator[ReportRow]:
    reasons = reasons_named(reason)
    if reason and not reasons:
        return
    for rows in batches(
        links.fields_that_fit(view.database, status, reasons, tag, with_parts, limit, offset), _AT_ONCE
    ):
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


def edit_row(edit: Done) -> EditRow:
    action = f"left: {reasons_in_words(edit.left_because)}" if edit.left_because else edit.action
    return EditRow(edit.bib, edit.field, action, field_text(edit.before), field_text(edit.after))


def count_waiting(view: View) -> int:
    counts = links.field_counts(view.database)
    return sum(count for reasons in counts.values() for why, count in reasons.items() if not WAITING.isdisjoint(why))


def review_rows(view: View) -> Iterator[ReviewRow]:
    for bib, found, proposals in waiting(view.linker()):
        is_linked, before = bib.authority_of(found), bib.text_with(found, bib.links.get(found.place))
        for authority, evidence in proposals:
            yield ReviewRow(
                bib=bib.path.removeprefix("bibs/"),
                field=found.name,
                status=Status.INCONSISTENT if is_linked else Status.UNLINKED,
                reason=reasons_in_words(Reason.WAITS_FOR_REVIEW),
                heading=bib.label(found.field),
                authority=view.uri(authority.path),
                authorized_heading=authority.label,
                evidence=reasons_in_words(*evidence),
                before=field_text(bib.published(before)),
                after=field_text(bib.published(text_if_linked(bib, found, authority))),
            )


def logged(view: View, bib: int | None = None, run: int | None = None) -> Iterator[LogRow]:
    """The changes to one bib's links, or those of one run, or all, oldest first, less what the site withholds."""
    withholding = view.profile.withholding

    def published(field: Field | None) -> str:
        return field_text(field and withholding.kept(field, Counter()))

    for some in batches(edits.logged(view.database, bib, run), _AT_ONCE):
        named = _by_id(view, [record for one in some for record in (one.edit.bib, one.edit.authority)])
        for _, of_run, edit, is_undone in some:
            if not withholding.covers(edit.before.tag, "a"):
                yield LogRow(
                    time=of_run.time,
                    origin=origin_in_words(of_run.origin, of_run.address),
                    action=edit.action,
                    bib=named[edit.bib].identifier,
                    field=edit.field_name,
                    authority=view.uri(named[edit.authority].path) if edit.authority else "",
                    before=published(edit.before),
                    after=published(edit.after),
                    run=str(of_run.run),
                    undone="yes" if is_undone else "",
                    editor=of_run.editor,
                )


def run_rows(view: View, run: int) -> Iterator[EditRow]:
    return (EditRow(row.bib, row.field, row.action, row.before, row.after) for row in logged(view, run=run))
