"""The commands that turn records into a site or a file."""

import click

from madsrdf.cli import options


@click.command()
@options.files
@options.rdf_format
@options.output
@options.base_uri
@click.option(
    "--withhold",
    multiple=True,
    metavar="TAGS",
    help="Also leave out these tags or subfields, such as 375,371$a$m. 'none' keeps even 9XX.",
)
@options.encoding
@options.rejects
@options.warnings
@options.workers
@options.scheduler
def convert(
    files: tuple[str, ...],
    to: str | None,
    output: str | None,
    base_uri: str,
    withhold: tuple[str, ...],
    encoding: str,
    rejects: str | None,
    warnings: str | None,
    workers: int,
    scheduler: str,
) -> None:
    """Convert records to MADS XML or MADS/RDF, without a site."""
    from pathlib import Path

    from madsrdf.cli.output import check_writable, format_for, is_stdout, write
    from madsrdf.cli.terminal import SOME_REJECTED, summarise, terminal
    from madsrdf.errors import SiteError
    from madsrdf.iris import DEFAULT_BASE
    from madsrdf.profile import Profile
    from madsrdf.site import conversion
    from madsrdf.site.inputs import listed, refuse_overwriting
    from madsrdf.site.loading import LoadOptions
    from madsrdf.site.workers import Workers
    from madsrdf.withholding import DEFAULT_WITHHOLD, Withholding

    rules = [rule.strip() for given in withhold for rule in given.split(",") if rule.strip()]
    rules = [rule for rule in rules if rule != "none"] if "none" in rules else [*DEFAULT_WITHHOLD, *rules]
    try:
        Withholding(rules)
    except SiteError as error:
        raise click.UsageError(f"--{error}") from None
    check_writable(output)
    sources = listed(files)
    for written in filter(None, (output, warnings)):
        refuse_overwriting(Path(written), sources)
    with terminal(warnings, prints_data=is_stdout(output)) as reporter, Workers(workers, scheduler) as pool:
        summary = conversion.convert(
            sources,
            format_for(to, output),
            lambda blocks: write(blocks, output),
            Profile(base_uri or DEFAULT_BASE, withhold=rules),
            LoadOptions(encoding, Path(rejects) if rejects else None),
            pool,
            reporter,
        )
    outcomes = {"converted": summary.added + summary.changed} | (
        {"repeated": summary.unchanged} if summary.unchanged else {}
    )
    summarise(summary, outcomes, "--withhold", bool(warnings))
    if summary.rejected:
        raise SystemExit(SOME_REJECTED)


@click.command()
@options.files
@options.site
@options.base_uri
@click.option(
    "--replace",
    is_flag=True,
    help="Take the files as the whole truth, and deprecate the records that they lack.",
)
@click.option(
    "--force",
    is_flag=True,
    help="Let older versions overwrite newer ones, and --replace deprecate more than a tenth.",
)
@options.dry_run
@options.encoding
@options.rejects
@options.warnings
@options.workers
@options.scheduler
@click.option("--json", "as_json", is_flag=True, help="Print the summary as JSON too.")
def load(
    files: tuple[str, ...],
    site: str,
    base_uri: str,
    replace: bool,
    force: bool,
    dry_run: bool,
    encoding: str,
    rejects: str | None,
    warnings: str | None,
    workers: int,
    scheduler: str,
    as_json: bool,
) -> None:
    """Load authorities and bibs into a site, all or nothing."""
    import json
    from pathlib import Path

    from madsrdf.cli.terminal import SOME_REJECTED, say, summarise_load, terminal
    from madsrdf.site.directory import SiteDirectory
    from madsrdf.site.inputs import refuse_overwriting
    from madsrdf.site.loading import LoadOptions

    sources = SiteDirectory(Path(site)).files_among(files)
    if warnings:
        refuse_overwriting(Path(warnings), sources)
    with terminal(warnings) as reporter:
        directory = SiteDirectory(Path(site), reporter, workers, scheduler)
        summary = directory.load(
            sources,
            LoadOptions(encoding, Path(rejects) if rejects else None, replace, force),
            base_uri,
            dry_run,
        )
    summarise_load(summary, site, bool(warnings))
    if dry_run:
        say("This was a dry run: nothing was changed.")
    if as_json:
        click.echo(json.dumps(vars(summary)))
    if summary.rejected:
        raise SystemExit(SOME_REJECTED)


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
@options.site
@options.rdf_format
@click.option("--scheme", help="Only this scheme, or bibs.")
@options.output
@options.workers
def dump(site: str, to: str | None, scheme: str | None, output: str | None, workers: int) -> None:
    """Write a site's records as MADS XML or MADS/RDF."""
    from madsrdf.cli.output import check_writable, format_for, is_stdout, write
    from madsrdf.cli.terminal import opened

    check_writable(output)
    with opened(site, workers, prints_data=is_stdout(output)) as directory:
        write(directory.dump(format_for(to, output), scheme or ""), output)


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
def sync(site: str) -> None:
    """Bring the external triple store into step with a site."""
    from madsrdf.cli.terminal import counted, opened, say

    with opened(site) as directory:
        directory.refresh()
        sent = directory.sync()
    say(f"The external store is in step, after {counted(sent, 'change')}.")


COMMANDS = (convert, load, rebuild, dump, backup, sync)
