"""Telling damage to a catalogue from other errors, and remembering damage for `/health` to report."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from madsrdf.errors import SiteError
from madsrdf.site.catalogue import integrity
from madsrdf.site.catalogue.database import FILE_NAME, DamagedError, DatabaseError, connect, is_damage

NOTE_FILE = "damaged.txt"
CATALOGUE_ERRORS = (DatabaseError, DamagedError)

_SECONDS_OF_PATIENCE, _SECONDS_BETWEEN_READINGS = 2, 3600
_UNWRITTEN: dict[Path, str] = {}
_READINGS: dict[Path, tuple[threading.Thread, float]] = {}
_LOCK = threading.Lock()


def note(folder: Path, cause: str) -> None:
    """Of a site or a snapshot. Where the note cannot be written, only this process knows."""
    if os.access(folder, os.W_OK):
        with suppress(OSError):
            (folder / NOTE_FILE).write_text(cause + "\n", encoding="utf-8", errors="replace")
            return
    _UNWRITTEN[folder] = cause


def noted(folder: Path) -> str:
    with suppress(OSError):
        return (folder / NOTE_FILE).read_text(encoding="utf-8", errors="replace").strip() or "damage was found"
    return _UNWRITTEN.get(folder, "")


def forget(folder: Path) -> None:
    _UNWRITTEN.pop(folder, None)
    with suppress(OSError):
        (folder / NOTE_FILE).unlink()


def explained(directory: Path, error: Exception) -> SiteError:
    """For one of `CATALOGUE_ERRORS`."""
    if not is_damage(error):
        return SiteError(f"{directory / FILE_NAME}: {error}")
    found = error if isinstance(error, DamagedError) else DamagedError(directory / FILE_NAME, error)
    note(directory, str(found))
    return found


@contextmanager
def explaining(directory: Path) -> Iterator[None]:
    try:
        yield
    except CATALOGUE_ERRORS as error:
        raise explained(directory, error) from None


def check_catalogue(directory: Path) -> None:
    """After an error that may have another cause. It reads the whole file, and raises if that is damaged."""
    if (directory / FILE_NAME).is_file():
        with explaining(directory), closing(connect(directory, may_be_older=True)) as database:
            if cause := integrity.structure_fault(database, is_quick=True):
                raise DamagedError(directory / FILE_NAME, cause)


def found_after_failure(directory: Path) -> str:
    """For a server's unforeseen error. The file is read once in a while, and a long reading is not waited for."""

    def read() -> None:
        with suppress(SiteError):
            check_catalogue(directory)

    with _LOCK:
        reading, begun = _READINGS.get(directory) or (None, 0.0)
        is_due = not reading or (not reading.is_alive() and time.monotonic() - begun > _SECONDS_BETWEEN_READINGS)
        if is_due := is_due and not noted(directory):
            reading = threading.Thread(target=read, daemon=True)
            _READINGS[directory] = reading, time.monotonic()
            reading.start()
    if reading and is_due:
        reading.join(_SECONDS_OF_PATIENCE)
    return noted(directory)


def after_failure(directory: Path, error: Exception) -> None:
    """Raises a message in place of a command's unforeseen error, if the catalogue is its cause."""
    if isinstance(error, CATALOGUE_ERRORS):
        raise explained(directory, error) from None
    check_catalogue(directory)
