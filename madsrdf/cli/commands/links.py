"""The commands for links from bibs to authorities."""

import click

from madsrdf.cli import options


@click.group()
def links() -> None:
    """Link bib fields to authorities. FIELD is a tag and its occurrence, such as 700/2."""


@links.command()
@click.option("--by-heading", is_flag=True, help="Also link fields whose heading fits just one authority.")
@options.site
@options.workers
def auto(by_heading: bool, site: str, workers: int) -> None:
    """Link unlinked fields by their $0."""
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.linking.codes import Origin
    from madsrdf.site.links.jobs import LinkJobs

    with opened(site, workers) as directory, directory.changing() as change:
        made = LinkJobs(change, Origin.COMMAND_LINE).auto(by_heading)
    say(f"Linked {counted(made, 'field')}. To see the rest and why, run: madsrdf links report --status unlinked")


@links.command()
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
    from madsrdf.site.links.jobs import find_bib, find_field

    with opened(site, prints_data=True) as directory, directory.view() as view:
        linker = view.linker()
        record = find_bib(linker, bib)
        found = find_field(record, field)
        found = found._replace(field=record.text_of(found))
        query = suggesting.first_query(found)
        suggestions = suggesting.suggestions(view, linker, found, query) if query else []
    say(f"{found.name}: {field_text(found.field)}" + ("" if suggestions else "\nNo authority fits."))
    rows = [
        (view.uri(one.authority.path), one.authority.label, one.matched, f"{one.score:.0f}", one.refusal)
        for one in suggestions
    ]
    write_rows(("authority", "authorized_heading", "matched", "score", "refusal"), rows, to)


@links.command()
@click.argument("bib")
@click.argument("field")
@click.argument("authority")
@options.site
def add(bib: str, field: str, authority: str, site: str) -> None:
    """Link a field to an authority, given by its URI or number."""
    from madsrdf.cli.terminal import opened, say
    from madsrdf.linking.codes import Origin
    from madsrdf.site.links.jobs import LinkJobs
    from madsrdf.site.links.report import edit_row

    with opened(site) as directory, directory.changing() as change:
        jobs = LinkJobs(change, Origin.COMMAND_LINE)
        edit = edit_row(jobs.add(jobs.bib(bib), field, authority))
    say(f"Linked {edit.field} of {edit.bib}.\n  before: {edit.before}\n  after:  {edit.after}")


@links.command()
@click.argument("bib", required=False)
@click.argument("field", required=False)
@click.option("--broken", is_flag=True, help="Remove every link whose $0 changed, or whose field or authority is gone.")
@options.dry_run
@options.site
@options.table_format
def remove(bib: str | None, field: str | None, broken: bool, dry_run: bool, site: str, to: str) -> None:
    """Unlink a field, which keeps its text; or remove the broken links."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.linking.codes import Origin
    from madsrdf.site.links.jobs import LinkJobs
    from madsrdf.site.links.report import EditRow, edit_row

    if bool(bib) == broken or bool(field) == broken:
        raise click.UsageError("give either BIB and FIELD, or --broken")
    with opened(site) as directory, directory.changing(dry_run=dry_run) as change:
        jobs = LinkJobs(change, Origin.COMMAND_LINE)
        edits = [jobs.remove(jobs.bib(bib), field, is_gone=True)] if bib and field else list(jobs.remove_broken())
    outcome = f"{'Would remove' if dry_run else 'Removed'} {counted(len(edits), 'link')}."
    if broken:
        write_rows(EditRow._fields, map(edit_row, edits), to)
        say(outcome)
    else:
        [edit] = map(edit_row, edits)
        remark = "" if edit.after else ", whose field was gone"
        say(f"{outcome}\n  {edit.field}{remark}: {edit.before}")


@links.command()
@click.option("--status", type=click.Choice(("linked", "inconsistent", "unlinked")), help="Only fields in this state.")
@options.site
@options.table_format
def report(status: str | None, site: str, to: str) -> None:
    """List each linkable field with its state, and the reason."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened, say
    from madsrdf.linking.codes import Status
    from madsrdf.site.links import report

    with opened(site, prints_data=True) as directory, directory.view() as view:
        write_rows(report.ReportRow._fields, report.report(view, status or ""), to)
        counts = report.report_counts(view)
    totals = {name: counts[name].total() if name in counts else 0 for name in Status}
    say("Fields: " + ", ".join(f"{total:,} {name}" for name, total in totals.items()) + ".")


@links.command()
@click.option(
    "--all", "everything", is_flag=True, help="Also overwrite doubtful fields, and those that a load changed."
)
@options.dry_run
@options.site
@options.table_format
def update(everything: bool, dry_run: bool, site: str, to: str) -> None:
    """Give fields the current heading of an authority that changed."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.linking.codes import Origin
    from madsrdf.site.links.jobs import LinkJobs
    from madsrdf.site.links.report import EditRow, edit_row

    with opened(site) as directory, directory.changing(dry_run=dry_run) as change:
        edits = list(LinkJobs(change, Origin.COMMAND_LINE).update(everything))
    write_rows(EditRow._fields, map(edit_row, edits), to)
    done = sum(bool(edit.after) for edit in edits)
    verb = "Would update" if dry_run else "Updated"
    say(f"{verb} {counted(done, 'field')}; {len(edits) - done:,} need a decision by hand.")


@links.command()
@options.site
@options.table_format
def log(site: str, to: str) -> None:
    """List each change made by add, remove or update, or in the browser."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened
    from madsrdf.site.links.report import LogRow, logged

    with opened(site, prints_data=True) as directory, directory.view() as view:
        write_rows(LogRow._fields, logged(view), to)


COMMANDS = (links,)
