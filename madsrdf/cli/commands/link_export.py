"""The command that writes the bibs for a catalogue to take back."""

from typing import TYPE_CHECKING

import click

from madsrdf.cli import options

if TYPE_CHECKING:
    from madsrdf.site.links.export import Export

_OUTPUTS_BY_SUFFIX = {
    ".mrc": "mrc",
    ".marc": "mrc",
    ".xml": "xml",
    ".marcxml": "xml",
    ".mrk": "mrk",
    ".json": "json",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
}


def _encoding(context: click.Context, parameter: click.Parameter, value: str | None) -> str:
    from madsrdf.errors import InputError
    from madsrdf.marc.encoding.encoding import writable_encoding

    try:
        return writable_encoding(value) if value else ""
    except InputError as error:
        raise click.BadParameter(str(error)) from None


@click.command()
@click.option("-o", "--output", type=options.OUTPUT, metavar="OUT", help="The file to write; .gz compresses it.")
@click.option(
    "--to",
    type=click.Choice(("mrc", "xml", "mrk", "json")),
    help="ISO 2709, MARCXML, MarcEdit text or MARC-in-JSON.  [default: by OUT's suffix, else as most bibs came]",
)
@click.option(
    "--encoding", metavar="NAME", callback=_encoding, help="utf-8, marc-8 or a code page.  [default: each bib's own]"
)
@click.option("--changed", is_flag=True, help="Write only the bibs that differ from what was loaded.")
@click.option("--renew-005", is_flag=True, help="Put the current time in the 005 of each changed bib.")
@click.option("--dry-run", is_flag=True, help="Show each field that would differ, and write nothing.")
@options.site
def export(
    output: str | None, to: str | None, encoding: str, changed: bool, renew_005: bool, dry_run: bool, site: str
) -> None:
    """Write the bibs as MARC, with their links written in."""
    from madsrdf.cli.output import check_writable, is_stdout, suffix_of, write, write_rows
    from madsrdf.cli.terminal import SOME_REJECTED, opened
    from madsrdf.site.links.export import Choices, DifferenceRow, Export

    if not output and not dry_run:
        raise click.UsageError("give the file to write with -o OUT, or use --dry-run")
    check_writable(output)
    by_suffix = _OUTPUTS_BY_SUFFIX.get(suffix_of(output), "")
    chosen = by_suffix if not to or (to, by_suffix) == ("json", "jsonl") else to
    with opened(site, prints_data=dry_run or is_stdout(output)) as directory, directory.view() as view:
        export = Export(view, directory.reporter, Choices(chosen, encoding, changed, renew_005))
        if dry_run:
            write_rows(DifferenceRow._fields, export.differences(), "table")
        else:
            write(export.blocks(), output)
    _summarise(export, "Would export" if dry_run else "Exported")
    if export.left_out:
        raise SystemExit(SOME_REJECTED)


def _summarise(export: "Export", verb: str) -> None:
    from madsrdf.cli.terminal import counted, say

    is_mixed = len(export.encodings) > 1
    encodings = [f"{title} ({count:,})" if is_mixed else title for title, count in export.encodings.most_common()]
    form = export.format_name + (f" in {' and '.join(encodings)}" if encodings else "")
    bibs = counted(export.encodings.total(), "bib")
    say(f"{verb} {bibs} as {form}: {export.changed:,} changed; {export.left_out:,} left out.")
    if is_mixed:
        say("The bibs came in several encodings. If your catalogue reads a file in only one, use --encoding utf-8.")
