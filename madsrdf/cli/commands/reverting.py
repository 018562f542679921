"""The commands that take back a load, or a record's content."""

import click

from madsrdf.cli import options


@click.command()
@click.option("--force", is_flag=True, help="Drop the link decisions that cannot stand without the load.")
@options.dry_run
@options.site
@options.workers
def undo(force: bool, dry_run: bool, site: str, workers: int) -> None:
    """Restore a site to before its last load, harvest or refresh."""
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.site.reverting import undoing

    with opened(site, workers) as directory:
        done = undoing.undo(directory, force, dry_run)
    say(
        f"{'Would undo' if dry_run else 'Undid'} the load of {done.time}: {counted(done.restored, 'record')} restored, "
        f"{done.removed:,} removed, and the links of {counted(done.relinked, 'bib')} restored."
    )
    if done.decisions_kept or done.decisions_dropped:
        say(f"Link decisions made since: {done.decisions_kept:,} kept, {done.decisions_dropped:,} dropped.")
    if done.was_first:
        say(f"That was the first load, so no record is left. If nobody has used its URIs, you can delete {site}.")
    if done.removed:
        say("The URI of a removed record answers 410 until a load brings a record with its id.")
    if dry_run:
        say("This was a dry run: nothing was changed.")


COMMANDS = (undo,)
