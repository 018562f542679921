"""The command that keeps an external triple store in step."""

from pathlib import Path

import click

from madsrdf.cli import options
from madsrdf.errors import SiteError


@click.command()
@click.option("--check", is_flag=True, help="Only say whether it is in step, with exit status 1 if it is not.")
@click.option("--files", metavar="DIR", help="Send nothing, but write N-Quads here for an empty store's bulk loader.")
@options.site
def sync(check: bool, files: str | None, site: str) -> None:
    """Bring the external triple store into step with a site."""
    from madsrdf.cli.terminal import counted, opened, say
    from madsrdf.site.sparql.external.client import ExternalClient
    from madsrdf.site.sparql.external.files import write_files
    from madsrdf.site.sparql.external.store import ExternalStore

    if check and files:
        raise click.UsageError("--check and --files cannot be used together")
    with opened(site) as directory:
        directory.refresh()
        if not (store := directory.settings.external_store):
            raise SiteError(f"the settings of {site} have no [external_store]")
        if files:
            with directory.view() as view:
                count = write_files(view, store["graph"], Path(files), directory.reporter)
            outcome = f"Wrote {counted(count, 'file')} to {files}. Load them into the store, then run madsrdf sync."
        elif check:
            with directory.view() as view:
                is_in_step, behind = ExternalStore(ExternalClient(store)).progress(view)
            if not is_in_step:
                lag = counted(behind, "change") if behind else "the triples of the site's schemes"
                raise SiteError(f"the external store is behind by {lag}; run madsrdf sync")
            outcome = "The external store is in step."
        else:
            outcome = f"The external store is in step, after {counted(directory.sync(), 'change')}."
    say(outcome)


COMMANDS = (sync,)
