"""The commands that take records from another server."""

from collections.abc import Callable
from datetime import datetime

import click

from madsrdf.cli import options

_DAY = "%Y-%m-%d"


def _delay(default: float) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--delay",
        type=click.FloatRange(0, 3600),
        default=default,
        show_default=True,
        metavar="SECONDS",
        help="The pause between requests.",
    )


@click.command()
@click.argument("url")
@options.site
@options.base_uri
@click.option("--set", "set_spec", default="", metavar="SET", help="Only the records of this set.")
@click.option("--prefix", default="", metavar="PREFIX", help="The metadata prefix.  [default: the one for MARCXML]")
@click.option(
    "--from",
    "since",
    type=click.DateTime((_DAY, f"{_DAY}T%H:%M:%SZ")),
    metavar="DATE",
    help="Only what has changed since this date, in UTC.  [default: since the last harvest]",
)
@click.option("--all", "everything", is_flag=True, help="Every record, whatever was harvested before.")
@_delay(0)
@click.option("--replace", is_flag=True, help="Deprecate the records that a full harvest lacks.")
@options.force
@options.dry_run
@options.encoding
@options.convention
@options.rejects
@options.warnings
@options.workers
@options.scheduler
@options.as_json
def harvest(
    url: str,
    site: str,
    base_uri: str,
    set_spec: str,
    prefix: str,
    since: datetime | None,
    everything: bool,
    delay: float,
    replace: bool,
    force: bool,
    dry_run: bool,
    encoding: str,
    conventions: tuple[str, ...],
    rejects: str | None,
    warnings: str | None,
    workers: int,
    scheduler: str,
    as_json: bool,
) -> None:
    """Load authorities and bibs from an OAI-PMH repository, all or nothing."""
    from pathlib import Path

    from madsrdf.cli.after_load import finish_load
    from madsrdf.cli.terminal import say, summarise_load, terminal
    from madsrdf.site.conventions import named_conventions
    from madsrdf.site.directory import SiteDirectory
    from madsrdf.site.load.loading import LoadOptions
    from madsrdf.site.remote import harvesting

    if since and everything:
        raise click.UsageError("--from and --all cannot go together")
    asked = harvesting.HarvestOptions(set_spec, prefix, since, everything, delay)
    load_options = LoadOptions(
        encoding, Path(rejects) if rejects else None, replace, force, named_conventions(conventions)
    )
    with terminal(warnings) as reporter:
        directory = SiteDirectory(Path(site), reporter, workers, scheduler)
        summary, next_from = harvesting.harvest(directory, url, asked, load_options, base_uri, dry_run)
    summarise_load(summary, site, bool(warnings))
    if next_from and not dry_run:
        say(f"The next harvest will ask for what has changed since {next_from}.")
    finish_load(summary, site, workers, dry_run, as_json)


@click.command()
@click.argument("url")
@options.site
@click.option("--missing", is_flag=True, help="Also fetch the records that bibs name in $0 and the site lacks.")
@click.option(
    "--from",
    "since",
    type=click.DateTime((_DAY,)),
    metavar="DATE",
    help="Only what has changed since this date.  [default: since the last refresh]",
)
@click.option("--all", "everything", is_flag=True, help="Compare every copy, whatever was compared before.")
@click.option("--record", "records", multiple=True, metavar="ID", help="Compare only this record; may be repeated.")
@click.option("--force", is_flag=True, help="Overwrite copies that seem to have been edited here.")
@_delay(1)
@options.dry_run
@options.table_format
@options.warnings
@options.workers
def refresh(
    url: str,
    site: str,
    missing: bool,
    since: datetime | None,
    everything: bool,
    records: tuple[str, ...],
    force: bool,
    delay: float,
    dry_run: bool,
    to: str,
    warnings: str | None,
    workers: int,
) -> None:
    """Bring copies of LC's records, or of another madsrdf site's, up to date."""
    from pathlib import Path

    from madsrdf.cli.after_load import finish_load
    from madsrdf.cli.output import after_the_change, write_rows
    from madsrdf.cli.terminal import SOME_REJECTED, counted, say, summarise_load, terminal
    from madsrdf.site.directory import SiteDirectory
    from madsrdf.site.remote import refreshing
    from madsrdf.site.remote.deciding import Result
    from madsrdf.site.remote.report import COLUMNS

    if sum(map(bool, (since, everything, records))) > 1 or (records and missing):
        raise click.UsageError("give only one of --from, --all and --record, and --record without --missing")
    asked = refreshing.RefreshOptions(since.date() if since else None, everything, records, missing, force, delay)
    with terminal(warnings) as reporter:
        done = refreshing.refresh(SiteDirectory(Path(site), reporter, workers), url, asked, dry_run)
    if done.rows or to != "table":
        with after_the_change():
            write_rows(COLUMNS, done.rows, to)
    if done.summary.read:
        summarise_load(done.summary, site, bool(warnings))
    told = ", ".join(f"{done.results[result]:,} {result}" for result in Result if done.results[result])
    say(f"Asked the source for {counted(done.results.total(), 'record')}{': ' * bool(told)}{told}.")
    if done.report:
        say(f"The report is kept in {done.report}.")
    if done.results[Result.HELD]:
        say("To take the source's version of a record that was held back, add --record ID --force.")
    if done.results[Result.FAILED]:
        say("The next refresh will ask again for those that failed.")
    finish_load(done.summary, site, workers, dry_run)
    if done.results[Result.HELD] or done.results[Result.FAILED]:
        raise SystemExit(SOME_REJECTED)


COMMANDS = (harvest, refresh)
