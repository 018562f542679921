"""Building a site's triple store beside the server that is publishing its records."""

import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from madsrdf.cli.terminal import opened, say
from madsrdf.site.sparql.readiness import is_being_built

# The store of so few records is built in a few seconds, and then the site is whole from its first request.
FEW_RECORDS = 5000


@contextmanager
def indexing_meanwhile(site: str, workers: int) -> Iterator[None]:
    if not _is_left_to_build(site, workers):
        yield
        return
    say("Building the triple store meanwhile; SPARQL answers when it is built.")
    command = [sys.executable, "-P", "-m", "madsrdf", "index", "--site", site, "--workers", str(workers)]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as builder:
        try:
            # Until it has the lock, the server would report the store as lost.
            while builder.poll() is None and not is_being_built(Path(site)):
                time.sleep(0.05)
            yield
        finally:
            builder.terminate()


def _is_left_to_build(site: str, workers: int) -> bool:
    with opened(site, workers) as directory:
        if not directory.lacks_store or not os.access(site, os.W_OK) or is_being_built(directory.path):
            return False
        with directory.view() as view:
            is_large = view.record_count() > FEW_RECORDS
        if not is_large:
            directory.update_stores()
    return is_large
