"""The lock of the one process that writes to a site."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from madsrdf.errors import SiteBusyError

LOCK_FILE = "writer.lock"


@contextmanager
def locked(directory: Path, patience: float = 1) -> Iterator[None]:
    """A second of patience outlasts a reader that is tidying up."""
    lock = FileLock(directory / LOCK_FILE)
    try:
        lock.acquire(timeout=patience)
    except Timeout:
        raise SiteBusyError(f"another madsrdf is writing to {directory}; try again when it has finished") from None
    try:
        yield
    finally:
        lock.release()
