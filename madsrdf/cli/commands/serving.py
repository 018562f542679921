"""The commands that run a site's server."""

import click

from madsrdf.cli import options


@click.command()
@click.argument("files", nargs=-1, type=options.INPUT, metavar="[FILE...]")
@options.site
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535), help="The port to listen on.")
@options.base_uri
@click.option(
    "--processes",
    default=1,
    show_default=True,
    type=click.IntRange(1),
    metavar="N",
    help="Server processes. Windows has only one.",
)
@options.workers
def serve(files: tuple[str, ...], site: str, host: str, port: int, base_uri: str, processes: int, workers: int) -> None:
    """Publish a site, after loading any FILEs into it."""
    from madsrdf.cli.background import indexing_meanwhile
    from madsrdf.cli.terminal import opened, say, summarise_load
    from madsrdf.site.load.loading import LoadOptions
    from madsrdf.standards.iris import DEFAULT_BASE
    from madsrdf.web.server import free_address, run

    address = free_address(host, port)
    summary = None
    with opened(site, workers) as directory:
        if files:
            has_base = directory.exists or directory.settings.base_uri != DEFAULT_BASE
            base = base_uri or ("" if has_base else f"http://localhost:{port}")
            summary = directory.publish(files, LoadOptions(), base)
        directory.refresh(base_uri)
    if summary:
        summarise_load(summary, site, has_all_warnings=False)
    with indexing_meanwhile(site, workers):
        say(f"Serving {site} at http://{_host_to_visit(host)}:{port}/ (Ctrl-C stops it)")
        run(site, address, port, processes)


def _host_to_visit(host: str) -> str:
    if host in ("127.0.0.1", "0.0.0.0", "::"):
        return "localhost"
    return f"[{host}]" if ":" in host else host


COMMANDS = (serve,)
