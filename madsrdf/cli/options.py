"""The arguments and options that several commands share."""

import click

FORMATS = ("mads", "ttl", "nt", "jsonld", "ndjson", "rdf")
INPUT = click.Path(exists=True, allow_dash=True)
OUTPUT = click.Path(dir_okay=False, allow_dash=True)


def comma_separated(given: tuple[str, ...]) -> list[str]:
    """The values of an option that may be repeated, and may list several each time."""
    return [value.strip() for listed in given for value in listed.split(",")]


def checked_base_uri(context: click.Context, parameter: click.Parameter, value: str | None) -> str:
    from madsrdf.errors import SiteError
    from madsrdf.mads.profile import checked_base

    try:
        return "" if value is None else checked_base(value)
    except SiteError as error:
        raise click.BadParameter(str(error)) from None


def _encoding(context: click.Context, parameter: click.Parameter, value: str | None) -> str:
    from madsrdf.errors import InputError
    from madsrdf.marc.encoding.decoding import known_encoding

    try:
        return known_encoding(value) if value else ""
    except InputError as error:
        raise click.BadParameter(str(error)) from None


def _workers(context: click.Context, parameter: click.Parameter, value: int | None) -> int:
    from madsrdf.site.load.workers import every_core

    return value or every_core()


files = click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
SITE_IN_USE = "madsrdf.site"


def _remembered_site(context: click.Context, _: click.Parameter, site: str) -> str:
    """So that an unforeseen error can be traced to a damaged catalogue."""
    context.meta[SITE_IN_USE] = site
    return site


site = click.option(
    "--site",
    callback=_remembered_site,
    default="site",
    show_default=True,
    type=click.Path(file_okay=False),
    metavar="DIR",
    help="The site's directory.",
)
base_uri = click.option("--base-uri", metavar="URI", callback=checked_base_uri, help="What every URI begins with.")
workers = click.option(
    "--workers",
    type=click.IntRange(1, 60),
    metavar="N",
    callback=_workers,
    help="Processes to share the work.  [default: every core]",
)
scheduler = click.option(
    "--scheduler", default="", metavar="ADDRESS", help="Convert on the Dask cluster that has this scheduler."
)
encoding = click.option(
    "--encoding", metavar="NAME", callback=_encoding, help="Read the files in this encoding, whatever they look like."
)
convention = click.option(
    "--convention",
    "conventions",
    multiple=True,
    metavar="NAME|FILE",
    help="Read every record by this convention, such as koha or gnd, whatever it looks like.",
)
rejects = click.option(
    "--rejects", type=click.Path(dir_okay=False), help="Keep rejected records in this file, as they came."
)
warnings = click.option("--warnings", type=OUTPUT, help="Write every warning to this file; - shows them all.")
output = click.option(
    "-o",
    "--output",
    type=OUTPUT,
    metavar="OUT",
    help="The file to write; .gz compresses it.  [default: standard output]",
)
rdf_format = click.option("--to", type=click.Choice(FORMATS), help="The format.  [default: by OUT's suffix, else ttl]")
table_format = click.option(
    "--to", type=click.Choice(("table", "csv", "json")), default="table", show_default=True, help="The format."
)
dry_run = click.option("--dry-run", is_flag=True, help="Show what would be done, and change nothing.")
force = click.option(
    "--force", is_flag=True, help="Let older versions overwrite newer ones, and --replace deprecate more than a tenth."
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print the summary as JSON too.")
