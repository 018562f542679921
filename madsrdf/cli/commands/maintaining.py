"""The commands that look after a site."""

import click

from madsrdf.cli import options


@click.command()
@options.site
@click.option(
    "--base-uri",
    metavar="URI",
    callback=options.checked_base_uri,
    help="Change every URI of the site to begin with this.",
)
@options.workers
def rebuild(site: str, base_uri: str, workers: int) -> None:
    """Make a site's triples and indexes again from its records."""
    from madsrdf.cli.terminal import counted, opened, say

    with opened(site, workers) as directory:
        total = directory.rebuild(base_uri)
    say(f"Rebuilt {counted(total, 'record')}.")


@click.command()
@click.argument("target", metavar="DIR", type=click.Path())
@options.site
def backup(target: str, site: str) -> None:
    """Copy a site to a new directory, even while it is served."""
    from pathlib import Path

    from madsrdf.cli.terminal import opened, say

    with opened(site) as directory:
        directory.backup(Path(target))
    say(f"{target} is a copy of {site}. To restore it, stop the server, move {site} away and put the copy there.")


@click.command()
@options.site
@options.workers
def index(site: str, workers: int) -> None:
    """Build the triple store for SPARQL, if a site lacks it or it is damaged."""
    from madsrdf.cli.terminal import opened, say

    with opened(site, workers) as directory:
        if not directory.settings.embedded_store:
            raise click.ClickException(
                f"{site} has embedded_store = false in its settings, so it has no store to build"
            )
        directory.refresh()
        was_lacking = directory.index(is_thorough=True)
    say("Built the triple store." if was_lacking else f"{site} has its triple store.")


@click.command()
@options.site
@options.workers
def upgrade(site: str, workers: int) -> None:
    """Bring a site that an older madsrdf stored up to this one's format."""
    from madsrdf.cli.terminal import opened, say

    with opened(site, workers) as directory:
        was_older = directory.upgrade()
    say(f"Upgraded {site}." if was_older else f"{site} is up to date.")


@click.command()
@options.site
@options.workers
def verify(site: str, workers: int) -> None:
    """Check that a site is whole, and say what to do if it is not."""
    from madsrdf.cli.terminal import opened, say
    from madsrdf.site import verifying

    with opened(site) as directory:
        faults = verifying.verify(directory.path, directory.reporter, workers)
    for fault in faults:
        say(f"{fault.what} {fault.remedy}")
    if faults:
        raise click.ClickException(f"{site} is not whole. When you have mended it, run madsrdf verify again")
    say(f"{site} is whole.")


COMMANDS = (rebuild, backup, verify, index, upgrade)
