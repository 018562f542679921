"""The command that writes a site as static files."""

import click

from madsrdf.cli import options


@click.command()
@click.argument("folder", type=click.Path(file_okay=False), metavar="DIR")
@options.site
@click.option("--plain", is_flag=True, help="Add a page at each URI, for a host that takes no Apache or nginx rules.")
def publish(folder: str, site: str, plain: bool) -> None:
    """Write a site as static files, or bring those up to date."""
    from pathlib import Path

    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.web.publishing import publisher

    with opened(site) as directory:
        directory.refresh()
        counts = publisher.publish(directory.path, Path(folder), directory.reporter, plain)
    others = "".join(f", {counts[name]:,} {name}" for name in ("unchanged", "removed", "left") if counts[name])
    say(f"Published {site} in {folder}: {counted(counts['written'], 'file')} written{others}")


COMMANDS = (publish,)
