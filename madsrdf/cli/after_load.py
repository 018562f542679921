"""What follows the summary of every command that loads records."""

import json

from madsrdf.cli.background import FEW_RECORDS
from madsrdf.cli.output import after_the_change, write
from madsrdf.cli.terminal import SOME_REJECTED, opened, say
from madsrdf.site.summary import Summary


def finish_load(summary: Summary, site: str, workers: int, dry_run: bool, as_json: bool = False) -> None:
    if dry_run:
        say("This was a dry run: nothing was changed.")
    if as_json:
        with after_the_change():
            write([json.dumps(vars(summary)).encode() + b"\n"])
    if not dry_run:
        with opened(site, workers) as directory:
            if directory.lacks_store and summary.read > FEW_RECORDS:
                say("URIs, search and dumps answer now. Building the triple store for SPARQL.")
            directory.update_stores()
    if summary.rejected:
        raise SystemExit(SOME_REJECTED)
