"""The time at which a change is logged, taken so that one who asks for all since their last visit misses nothing.

A change is stamped just before it commits, and a file marks the while between. A reader who reads the clock and
then finds no such file will either see a change, or find it later under a time that is no earlier.
"""

from datetime import UTC, datetime
from pathlib import Path

from madsrdf.errors import SiteBusyError
from madsrdf.site.catalogue.database import Database
from madsrdf.site.catalogue.tables import changes
from madsrdf.site.lock import locked

SAVING_FILE = "saving"
TIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ"
PATIENCE_SECONDS = 2.0


def _now() -> str:
    return datetime.now(UTC).strftime(TIME_FORMAT)


def stamp(directory: Path, database: Database) -> str:
    """For the writer, who removes the file after its commit. The log stays in order if the clock is put back."""
    (directory / SAVING_FILE).touch()
    return max(_now(), changes.time_of(database, changes.total(database)))


def settled_time(directory: Path) -> str | None:
    """A time before which no change will yet appear, or None while one is being saved. Open the view afterwards."""
    now, marker = _now(), directory / SAVING_FILE
    try:
        since = datetime.fromtimestamp(marker.stat().st_mtime, UTC).strftime(TIME_FORMAT)
    except FileNotFoundError:
        return now
    try:
        with locked(directory, PATIENCE_SECONDS):  # the writer has finished, or was killed
            return now
    except SiteBusyError:
        return None if marker.exists() else now
    except OSError:  # a server that may not write here cannot tell which
        return min(now, since)
