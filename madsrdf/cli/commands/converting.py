"""The commands that turn records into a site or a file."""

import click

from madsrdf.cli import options

_only = click.option(
    "--only",
    type=click.Choice(("skos", "madsrdf")),
    help="Write SKOS alone, which leaves out bibs, or MADS/RDF without the SKOS.",
)


def _withheld(named: list[str]) -> list[str]:
    from madsrdf.errors import SiteError
    from madsrdf.marc.withholding import DEFAULT_WITHHOLD, Withholding

    rules = [] if "none" in named else list(DEFAULT_WITHHOLD)
    rules += [rule for rule in named if rule not in ("", "none")]
    try:
        Withholding(rules)
    except SiteError as error:
        raise click.UsageError(f"--{error}") from None
    return rules


@click.command()
@options.files
@options.rdf_format
@_only
@options.output
@options.base_uri
@click.option(
    "--withhold",
    multiple=True,
    metavar="TAGS",
    help="Also leave out these tags or subfields, such as 375,371$a$m. 'none' keeps even 9XX and private notes.",
)
@click.option(
    "--membership",
    type=click.Choice(("coded", "numbered")),
    default="coded",
    show_default=True,
    help="What puts a record in another's scheme: its code alone, or that scheme's number as well.",
)
@options.encoding
@options.convention
@options.rejects
@options.warnings
@options.workers
@options.scheduler
def convert(
    files: tuple[str, ...],
    to: str | None,
    only: str | None,
    output: str | None,
    base_uri: str,
    withhold: tuple[str, ...],
    membership: str,
    encoding: str,
    conventions: tuple[str, ...],
    rejects: str | None,
    warnings: str | None,
    workers: int,
    scheduler: str,
) -> None:
    """Convert records to MADS XML or MADS/RDF, without a site."""
    from pathlib import Path

    from madsrdf.cli.output import check_writable, format_for, is_stdout, write
    from madsrdf.cli.terminal import SOME_REJECTED, summarise, terminal
    from madsrdf.mads.profile import Profile
    from madsrdf.site.conventions import named_conventions
    from madsrdf.site.export import dumps
    from madsrdf.site.load import conversion
    from madsrdf.site.load.inputs import listed, refuse_overwriting
    from madsrdf.site.load.loading import LoadOptions
    from madsrdf.site.load.workers import Workers
    from madsrdf.standards.iris import DEFAULT_BASE

    tags, named = options.comma_separated(withhold), named_conventions(conventions)
    profile = Profile(
        base_uri or DEFAULT_BASE,
        withhold=_withheld(tags),
        withhold_private="none" not in tags,
        membership=membership,
        own_conventions=named.tables(),
    )
    check_writable(output)
    sources = listed(files)
    for written in filter(None, (output, warnings)):
        refuse_overwriting(Path(written), sources)
    format_name = format_for(to, output)
    dumps.check_choice(format_name, dumps.ALL, only or "")
    format_name = f"{only}.{format_name}" if only else format_name
    load_options = LoadOptions(encoding, Path(rejects) if rejects else None, conventions=named)
    with terminal(warnings, prints_data=is_stdout(output)) as reporter, Workers(workers, scheduler) as pool:
        summary = conversion.convert(
            sources, format_name, lambda blocks: write(blocks, output), profile, load_options, pool, reporter
        )
    outcomes = {"converted": summary.added + summary.changed}
    if summary.unchanged:
        outcomes["repeated"] = summary.unchanged
    summarise(summary, outcomes, "--withhold", "add --membership numbered", bool(warnings))
    if summary.rejected:
        raise SystemExit(SOME_REJECTED)


@click.command()
@options.files
@options.site
@options.base_uri
@click.option(
    "--replace", is_flag=True, help="Take the files as the whole truth, and deprecate the records that they lack."
)
@options.force
@options.dry_run
@options.encoding
@options.convention
@options.rejects
@options.warnings
@options.workers
@options.scheduler
@options.as_json
def load(
    files: tuple[str, ...],
    site: str,
    base_uri: str,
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
    """Load authorities and bibs into a site, all or nothing."""
    from pathlib import Path

    from madsrdf.cli.after_load import finish_load
    from madsrdf.cli.terminal import summarise_load, terminal
    from madsrdf.site.conventions import named_conventions
    from madsrdf.site.directory import SiteDirectory
    from madsrdf.site.load.inputs import refuse_overwriting
    from madsrdf.site.load.loading import LoadOptions

    sources = SiteDirectory(Path(site)).files_among(files)
    if warnings:
        refuse_overwriting(Path(warnings), sources)
    load_options = LoadOptions(
        encoding, Path(rejects) if rejects else None, replace, force, named_conventions(conventions)
    )
    with terminal(warnings) as reporter:
        directory = SiteDirectory(Path(site), reporter, workers, scheduler)
        summary = directory.publish(sources, load_options, base_uri, dry_run)
    summarise_load(summary, site, bool(warnings))
    finish_load(summary, site, workers, dry_run, as_json)


@click.command()
@options.site
@options.rdf_format
@_only
@click.option("--scheme", help="Only this scheme, or bibs.")
@options.output
@options.workers
def dump(site: str, to: str | None, only: str | None, scheme: str | None, output: str | None, workers: int) -> None:
    """Write a site's records as MADS XML or MADS/RDF."""
    from madsrdf.cli.output import check_writable, format_for, is_stdout, write
    from madsrdf.cli.terminal import opened

    check_writable(output)
    with opened(site, workers, prints_data=is_stdout(output)) as directory:
        write(directory.dump(format_for(to, output), scheme or "", only or ""), output)


COMMANDS = (convert, load, dump)
