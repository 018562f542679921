"""The commands for the links that need a cataloguer: suggestions, the review queue and the work list."""

import click

from madsrdf.cli import options
from madsrdf.cli.commands.links import editor_option, same_heading

SHOWN_IN_A_TABLE = 50


@click.command()
@click.argument("bib")
@click.argument("field")
@options.site
@options.table_format
def suggest(bib: str, field: str, site: str, to: str) -> None:
    """List the authorities that a field may mean."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened, say
    from madsrdf.linking.wording import field_text
    from madsrdf.site.links import suggesting
    from madsrdf.site.links.finding import find_bib, find_field

    with opened(site, prints_data=True) as directory, directory.view() as view:
        record = find_bib(view.linker(), bib)
        found = find_field(record, field)
        found = found.with_text(record.text_of(found))
        query = suggesting.first_query(found)
        suggestions = suggesting.suggestions(view, record, found, query) if query else []
    say(f"{found.name}: {field_text(found.field)}" + ("" if suggestions else "\nNo authority fits."))
    rows = [
        (view.uri(one.authority.path), one.authority.label, one.matched, f"{one.score:.0f}", one.refusal)
        for one in suggestions
    ]
    write_rows(("authority", "authorized_heading", "matched", "score", "refusal"), rows, to)


@click.command()
@click.option(
    "--apply",
    "file",
    type=click.Path(exists=True, dir_okay=False, allow_dash=True),
    metavar="CSV",
    help="Carry out the decisions in this file, all or nothing.",
)
@editor_option
@options.dry_run
@options.site
@options.table_format
def review(file: str | None, editor: str, dry_run: bool, site: str, to: str) -> None:
    """List the matches that wait for a decision, or apply a file of decisions."""
    from madsrdf.cli.link_jobs import apply_file, print_review
    from madsrdf.cli.terminal import opened

    if file:
        apply_file(site, file, dry_run, editor, to)
        return
    with opened(site, prints_data=True) as directory, directory.view() as view:
        print_review(view, to)


def _decision(name: str, summary: str, accepts: bool) -> click.Command:
    @click.command(name, help=summary)
    @click.argument("bib")
    @click.argument("field")
    @click.argument("authority", default="")
    @same_heading
    @editor_option
    @options.dry_run
    @options.site
    def command(
        bib: str, field: str, authority: str, same_heading: bool, editor: str, dry_run: bool, site: str
    ) -> None:
        from madsrdf.cli.link_jobs import decide

        decide(site, bib, field, authority, accepts, same_heading, dry_run, editor)

    return command


@click.command()
@click.option(
    "--at-least",
    "least",
    default=1,
    type=click.IntRange(1, 2**62),
    metavar="N",
    help="Only headings that so many fields have.",
)
@click.option("--all", "everything", is_flag=True, help="List every heading in the table, as CSV and JSON always do.")
@click.option(
    "--provisional",
    "output",
    type=options.OUTPUT,
    metavar="OUT",
    help="Write a provisional authority record for each, as MARC.",
)
@options.site
@options.table_format
def unmatched(least: int, everything: bool, output: str | None, site: str, to: str) -> None:
    """List the headings that no authority has, the commonest first, with near matches."""
    from itertools import islice

    from madsrdf.cli.link_jobs import write_provisional
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened, say
    from madsrdf.site.links import unmatched

    with opened(site, prints_data=True) as directory, directory.view() as view:
        headings = unmatched.unmatched(view, least)
        if output:
            write_provisional(unmatched.provisional_records(headings), output)
            return
        shown = islice(headings, SHOWN_IN_A_TABLE if to == "table" and not everything else None)
        rows = (unmatched.unmatched_row(view, heading) for heading in shown)
        if to == "table":
            cells = ((row.fields, row.heading, row.bib, row.field, row.reason, row.nearest) for row in rows)
            write_rows(("fields", "heading", "bib", "field", "reason", "nearest"), cells, to)
        else:
            write_rows(unmatched.UnmatchedRow._fields, rows, to)
        if next(headings, None):
            say(f"These are the first {SHOWN_IN_A_TABLE}; --all or --to csv gives the rest.")


COMMANDS = (
    suggest,
    review,
    _decision("accept", "Accept the match that waits for a field, or link it to AUTHORITY.", True),
    _decision("reject", "Reject the match that waits for a field, which is then not offered again.", False),
    unmatched,
)
