"""The commands that ask a site questions."""

import click

from madsrdf.cli import options


@click.command()
@click.argument("query")
@options.site
@options.table_format
def query(query: str, site: str, to: str) -> None:
    """Run a SPARQL query: its text, a file that holds it, or - for standard input."""
    from madsrdf.cli.query_results import print_results, query_text
    from madsrdf.cli.terminal import opened

    text = query_text(query)
    with opened(site, prints_data=True) as directory, directory.view() as view:
        base, snapshot = view.uri(""), view.snapshot_path
    print_results(text, base, snapshot, to)


COMMANDS = (query,)
