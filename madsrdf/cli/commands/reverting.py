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


@click.command()
@click.argument("records", nargs=-1, required=True, metavar="RECORD...")
@click.option("--yes", is_flag=True, help="Do not ask for confirmation.")
@click.option("--allow", is_flag=True, help="Let a load publish these erased records again.")
@options.dry_run
@options.site
@options.workers
def erase(records: tuple[str, ...], yes: bool, allow: bool, dry_run: bool, site: str, workers: int) -> None:
    """Remove a record's content from a site for good. Name it by its URI or its id."""
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.site.reverting import erasing
    from madsrdf.standards.text import without_control_characters

    if allow:
        with opened(site, workers) as directory:
            allowed = ", ".join(erasing.allow(directory, records, dry_run))
        say("This was a dry run: nothing was changed." if dry_run else f"A load may now publish {allowed} again.")
        return
    with opened(site, workers) as directory:
        plan = erasing.plan(directory, records)
    for record in plan.records:
        label = "(removed already)" if record.is_gone else without_control_characters(record.label)
        say(f"To be erased: {record.path} {label}")
    if plan.linked_bibs:
        say(f"Links to drop, with their log: those of {counted(plan.linked_bibs, 'bib')}.")
    if plan.mentions:
        say(f"The name is also in {counted(len(plan.mentions), 'other record')}, which erase does not change:")
    for mention in plan.mentions:
        click.echo(f"{mention.path}\t{' '.join(mention.fields)}")
    if dry_run:
        say("This was a dry run: nothing was changed.")
        return
    if not yes:
        click.confirm("Erase for good? Afterwards the last load cannot be undone either.", abort=True, err=True)
    with opened(site, workers) as directory:
        erasing.erase(directory, plan.records)
    say(f"Erased {counted(len(plan.records), 'record')}.")
    say(
        "Erase cannot reach backups, replicas, the files that you loaded or exported, or copies that others have made. "
        "A static copy changes when you next run madsrdf publish."
    )


COMMANDS = (undo, erase)
