"""The command that writes the bibs for a catalogue to take back."""

import click

from madsrdf.cli import options

_MARC_FORMATS_BY_SUFFIX = {".xml": "xml", ".marcxml": "xml", ".mrk": "mrk"}


@click.command()
@click.option(
    "-o", "--output", required=True, type=options.OUTPUT, metavar="OUT", help="The file to write; .gz compresses it."
)
@click.option(
    "--to",
    type=click.Choice(("mrc", "xml", "mrk")),
    help="ISO 2709, MARCXML or MarcEdit text.  [default: by OUT's suffix, else mrc]",
)
@options.site
def export(output: str, to: str | None, site: str) -> None:
    """Write the bibs as MARC, with controlled text and $0 written in."""
    from madsrdf.cli.output import check_writable, is_stdout, suffix_of, write
    from madsrdf.cli.terminal import SOME_REJECTED, counted, opened, say
    from madsrdf.site.links.export import Export

    check_writable(output)
    format_name = to or _MARC_FORMATS_BY_SUFFIX.get(suffix_of(output), "mrc")
    with opened(site, prints_data=is_stdout(output)) as directory, directory.view() as view:
        export = Export(view, directory.reporter)
        write(export.blocks(format_name), output)
    say(f"Exported {counted(export.written, 'bib')}; {export.left_out:,} left out.")
    if export.left_out:
        raise SystemExit(SOME_REJECTED)
