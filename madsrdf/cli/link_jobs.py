"""Running the jobs on links from the command line, and printing what they did."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, groupby
from pathlib import Path

from madsrdf.cli.output import check_writable, suffix_of, write, write_rows
from madsrdf.cli.terminal import counted, opened, say
from madsrdf.linking.codes import Action, Origin
from madsrdf.marc.formats import iso2709, marcxml, mrk
from madsrdf.marc.record import Record
from madsrdf.site.accounts import Accounts
from madsrdf.site.links.decisions import apply_decisions, read_decisions
from madsrdf.site.links.jobs import Done, LinkJobs
from madsrdf.site.links.report import EditRow, ReviewRow, edit_row, review_rows, run_rows
from madsrdf.site.read.view import View
from madsrdf.standards.naco import fold
from madsrdf.standards.text import without_control_characters

_FIELDS_NAMED = 8


@contextmanager
def link_jobs(site: str, dry_run: bool, editor: str, workers: int = 1) -> Iterator[tuple[LinkJobs, View]]:
    editor = editor and Accounts(Path(site)).spelling(editor)
    with opened(site, workers, prints_data=dry_run) as directory, directory.changing(dry_run=dry_run) as change:
        yield LinkJobs(change, Origin.COMMAND_LINE, editor=editor), directory.view_of(change)


def print_done(done: Iterable[Done], format_name: str) -> None:
    write_rows(EditRow._fields, map(edit_row, done), format_name)


def print_run(view: View, run: int, format_name: str, left: Sequence[Done] = ()) -> None:
    """From the log, since a run may be too large to keep in memory."""
    write_rows(EditRow._fields, chain(run_rows(view, run), map(edit_row, left)), format_name)


def decide(
    site: str, bib: str, field: str, authority: str, accepts: bool, same_heading: bool, dry_run: bool, editor: str
) -> None:
    with link_jobs(site, dry_run, editor) as (jobs, _):
        record = jobs.bib(bib)
        [alike] = jobs.with_same_heading([(record, field)]) if same_heading else [[]]
        done = jobs.decide(record, field, authority, accepts, alike)
    if same_heading:
        print_done(done, "table")
        _summarise(done, dry_run)
        return
    [edit] = map(edit_row, done)
    if accepts:
        verb = "Would link" if dry_run else "Linked"
        say(f"{verb} {edit.field} of {edit.bib}.\n  before: {edit.before}\n  after:  {edit.after}")
    else:
        say(f"{'Would reject' if dry_run else 'Rejected'} the match for {edit.field} of {edit.bib}.")


def apply_file(site: str, file: str, dry_run: bool, editor: str, format_name: str) -> None:
    name, data = ("standard input", sys.stdin.buffer.read()) if file == "-" else (file, Path(file).read_bytes())
    decisions = read_decisions(data, name)
    with link_jobs(site, dry_run, editor) as (jobs, _):
        done = apply_decisions(jobs, decisions, name, Accounts(Path(site)))
    print_done(done, format_name)
    _summarise(done, dry_run)


def _summarise(done: list[Done], dry_run: bool) -> None:
    actions = [one.action for one in done if not one.left_because]
    linked, left = actions.count(Action.LINK), len(done) - len(actions)
    told = f"{'Would link' if dry_run else 'Linked'} {counted(linked, 'field')}"
    say(f"{told}; {len(actions) - linked:,} rejected" + (f"; {left:,} left, for the reasons given." if left else "."))


def print_review(view: View, format_name: str) -> None:
    if format_name != "table":
        write_rows(ReviewRow._fields, review_rows(view), format_name)
        return
    total = 0
    for _, group in groupby(review_rows(view), lambda row: fold(row.heading)):
        rows = list(group)
        fields = list(dict.fromkeys(f"{row.bib} {row.field}" for row in rows))
        more = f" and {len(fields) - _FIELDS_NAMED:,} more" if len(fields) > _FIELDS_NAMED else ""
        lines = [f"{rows[0].heading}  [{counted(len(fields), 'field')}: {', '.join(fields[:_FIELDS_NAMED])}{more}]"]
        for row in [
            next(row for row in rows if row.authority == uri) for uri in dict.fromkeys(row.authority for row in rows)
        ]:
            lines += [f"  proposed: {row.authorized_heading}  {row.authority}", f"  evidence: {row.evidence}"]
            lines += [f"  before:   {row.before}", f"  after:    {row.after}"]
        write([("\n".join(map(without_control_characters, lines)) + "\n\n").encode(errors="replace")])
        total += len(fields)
    to_decide = "Decide with madsrdf links accept or reject, or in the file that --to csv gives."
    to_fill = "To look for matches, run: madsrdf links auto --by-heading"
    say(f"Waiting for review: {counted(total, 'field')}. {to_decide if total else to_fill}")


def write_provisional(records: Iterable[Record], output: str) -> None:
    check_writable(output)
    is_xml, total = suffix_of(output) in (".xml", ".marcxml"), 0
    written = marcxml.write if is_xml else mrk.write if suffix_of(output) == ".mrk" else iso2709.write

    def blocks() -> Iterator[bytes]:
        nonlocal total
        yield marcxml.HEAD * is_xml
        for total, record in enumerate(records, 1):  # noqa: B007 - the count is for the summary
            yield written(record)
        yield marcxml.TAIL * is_xml

    write(blocks(), output)
    say(
        f"Wrote {counted(total, 'provisional record')}. If your catalogue gives records its own numbers, import them "
        "there and load its export of them; if not, load this file. Then run: madsrdf links auto --by-heading"
    )
