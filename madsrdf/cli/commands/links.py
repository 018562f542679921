"""The commands that make, change, list and undo links from bibs to authorities."""

import click

from madsrdf.cli import options

same_heading = click.option(
    "--same-heading", is_flag=True, help="Do the same for every unlinked field with this heading."
)
editor_option = click.option(
    "--editor",
    default="",
    envvar="MADSRDF_EDITOR",
    metavar="NAME",
    help="Who decided, for the log.  [default: the variable MADSRDF_EDITOR]",
)


@click.group()
def links() -> None:
    """Link bib fields to authorities. FIELD is a tag and its occurrence, such as 700/2."""


@links.command()
@click.option("--by-heading", is_flag=True, help="Also link fields whose heading is that of just one authority.")
@editor_option
@options.dry_run
@options.site
@options.workers
@options.table_format
def auto(by_heading: bool, editor: str, dry_run: bool, site: str, workers: int, to: str) -> None:
    """Link unlinked fields by their numbers."""
    from madsrdf.cli.link_jobs import link_jobs, print_run
    from madsrdf.cli.terminal import counted, say
    from madsrdf.site.links.report import count_waiting

    with link_jobs(site, dry_run, editor, workers) as (jobs, view):
        made, waiting = jobs.auto(by_heading), count_waiting(view)
        if dry_run:
            print_run(view, jobs.run, to)
    verb = "Would link" if dry_run else "Linked"
    say(f"{verb} {counted(made, 'field')}. To see the rest and why, run: madsrdf links report --status unlinked")
    if waiting:
        say(f"Waiting for review: {counted(waiting, 'field')}. To decide on them, run: madsrdf links review")


@links.command()
@click.argument("bib")
@click.argument("field")
@click.argument("authority")
@same_heading
@editor_option
@options.dry_run
@options.site
def add(bib: str, field: str, authority: str, same_heading: bool, editor: str, dry_run: bool, site: str) -> None:
    """Link a field to an authority, given by its URI or number."""
    from madsrdf.cli.link_jobs import decide

    decide(site, bib, field, authority, True, same_heading, dry_run, editor)


@links.command()
@click.argument("bib", required=False)
@click.argument("field", required=False)
@click.option("--broken", is_flag=True, help="Remove every link whose $0 changed, or whose field or authority is gone.")
@editor_option
@options.dry_run
@options.site
@options.table_format
def remove(bib: str | None, field: str | None, broken: bool, editor: str, dry_run: bool, site: str, to: str) -> None:
    """Unlink a field, which keeps its text; or remove the broken links."""
    from madsrdf.cli.link_jobs import link_jobs, print_done
    from madsrdf.cli.terminal import counted, say
    from madsrdf.site.links.report import edit_row

    if bool(bib) == broken or bool(field) == broken:
        raise click.UsageError("give either BIB and FIELD, or --broken")
    with link_jobs(site, dry_run, editor) as (jobs, _):
        done = [jobs.remove(jobs.bib(bib), field, is_gone=True)] if bib and field else list(jobs.remove_broken())
    outcome = f"{'Would remove' if dry_run else 'Removed'} {counted(len(done), 'link')}."
    if broken:
        print_done(done, to)
        say(outcome)
    else:
        [edit] = map(edit_row, done)
        remark = "" if edit.after else ", whose field was gone"
        say(f"{outcome}\n  {edit.field}{remark}: {edit.before}")


@links.command()
@click.option("--status", type=click.Choice(("linked", "inconsistent", "unlinked")), help="Only fields in this state.")
@click.option("--subdivisions", is_flag=True, help="Also list each subdivision that has a link of its own.")
@options.site
@options.table_format
def report(status: str | None, subdivisions: bool, site: str, to: str) -> None:
    """List each linkable field with its state, and the reason."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened, say
    from madsrdf.linking.codes import Status
    from madsrdf.site.links import report

    with opened(site, prints_data=True) as directory, directory.view() as view:
        write_rows(report.ReportRow._fields, report.report(view, status or "", with_parts=subdivisions), to)
        counts = report.report_counts(view)
    totals = {name: counts[name].total() if name in counts else 0 for name in Status}
    say("Fields: " + ", ".join(f"{total:,} {name}" for name, total in totals.items()) + ".")


@links.command()
@click.option(
    "--all", "everything", is_flag=True, help="Also overwrite other flagged fields, unless they may name someone else."
)
@editor_option
@options.dry_run
@options.site
@options.table_format
def update(everything: bool, editor: str, dry_run: bool, site: str, to: str) -> None:
    """Give fields the current heading of an authority that changed."""
    from madsrdf.cli.link_jobs import link_jobs, print_done
    from madsrdf.cli.terminal import counted, say

    with link_jobs(site, dry_run, editor) as (jobs, _):
        done = list(jobs.update(everything))
    print_done(done, to)
    left = sum(bool(one.left_because) for one in done)
    verb = "Would update" if dry_run else "Updated"
    say(f"{verb} {counted(len(done) - left, 'field')}; {left:,} need a decision by hand.")


@links.command()
@click.option("--run", type=click.IntRange(1, 2**62), metavar="N", help="Only the changes of this run.")
@options.site
@options.table_format
def log(run: int | None, site: str, to: str) -> None:
    """List each change to a link or a field's text, with its run and who made it."""
    from madsrdf.cli.output import write_rows
    from madsrdf.cli.terminal import opened
    from madsrdf.site.links.report import LogRow, logged

    with opened(site, prints_data=True) as directory, directory.view() as view:
        write_rows(LogRow._fields, logged(view, run=run), to)


@links.command()
@click.argument("bib", required=False)
@click.argument("field", required=False)
@click.option(
    "--run", type=click.IntRange(1, 2**62), metavar="N", help="The run to undo.  [default: the last, whoever made it]"
)
@editor_option
@options.dry_run
@options.site
@options.table_format
def undo(bib: str | None, field: str | None, run: int | None, editor: str, dry_run: bool, site: str, to: str) -> None:
    """Put back the links and text that a run changed, or those of one field."""
    from madsrdf.cli.link_jobs import link_jobs, print_run
    from madsrdf.cli.terminal import counted, opened, say

    if bool(bib) != bool(field) or (bib and run):
        raise click.UsageError("give BIB and FIELD, or --run, or neither")
    with link_jobs(site, dry_run, editor) as (jobs, view):
        run = None if bib else run or jobs.last_run()
        undone, left = 0, []
        for done in [jobs.undo_field(jobs.bib(bib), field)] if bib and field else jobs.undo_run(run or 0):
            undone += not done.left_because
            left += [done] if done.left_because else []
        if dry_run:
            print_run(view, jobs.run, to, left)
    if not dry_run:
        with opened(site, prints_data=True) as directory, directory.view() as view:
            print_run(view, jobs.run, to, left)
    outcome = f"{'Would undo' if dry_run else 'Undid'} {counted(undone, 'change')}{f' of run {run}' if run else ''}"
    say(f"{outcome}; {len(left):,} left, because of later changes." if left else f"{outcome}.")


COMMANDS = (links,)
