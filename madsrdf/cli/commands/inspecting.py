"""The commands that ask a site questions."""

import click

from madsrdf.cli import options


@click.command()
@click.argument("query")
@click.option("--no-limits", is_flag=True, help="Do not stop at the server's limits of time, memory and size.")
@options.site
@options.table_format
def query(query: str, no_limits: bool, site: str, to: str) -> None:
    """Run a SPARQL query: its text, a file that holds it, or - for standard input."""
    from madsrdf.cli.query_results import print_results, query_text
    from madsrdf.cli.terminal import opened
    from madsrdf.site.sparql.choosing import request_for_command

    text = query_text(query)
    with opened(site, prints_data=True) as directory:
        if no_limits:  # on a damaged table, a query can take all of the machine's memory
            directory.read_store()
        with directory.view() as view:
            request = request_for_command(text, view, directory.settings)
    print_results(request, to, None if no_limits else directory.settings)


@click.command()
@click.option("--rule", multiple=True, help="Only this rule or severity, with every finding. May be repeated.")
@click.option("--skip", multiple=True, help="Leave out this rule or severity. May be repeated.")
@click.option("--all", "everything", is_flag=True, help="List every finding in the table, as CSV and JSON always do.")
@click.option("--list-rules", is_flag=True, help="List the rules, and check nothing.")
@options.site
@options.table_format
def check(rule: tuple[str, ...], skip: tuple[str, ...], everything: bool, list_rules: bool, site: str, to: str) -> None:
    """List what a cataloguer should mend."""
    from madsrdf.cli.findings import print_findings, print_rules
    from madsrdf.cli.terminal import opened
    from madsrdf.site.quality import checking

    if list_rules:
        print_rules(to)
        return
    with opened(site, prints_data=to != "table") as directory:
        directory.refresh()
        skipped = [*options.comma_separated(skip), *directory.settings.skip_checks]
        rules = checking.chosen_rules(options.comma_separated(rule), skipped)
        is_short = to == "table" and not (everything or rule)
        print_findings(checking.check(directory.path, rules, directory.reporter), to, is_short)


COMMANDS = (query, check)
