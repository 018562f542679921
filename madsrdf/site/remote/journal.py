"""What has been fetched and not yet loaded, and the position from which the next run begins."""

import hashlib
import json
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from filelock import FileLock, Timeout

from madsrdf.errors import InputError, SiteBusyError, SiteError
from madsrdf.marc.disks import writing_to
from madsrdf.site.catalogue.database import connect
from madsrdf.site.catalogue.tables import meta
from madsrdf.site.directory import FETCHED_FOLDER, SiteDirectory
from madsrdf.site.load.change import Change
from madsrdf.site.remote.client import RemoteError

Notes = dict[str, Any]

_LENGTH_BYTES = 4


def name_for(command: str, *parts: str) -> str:
    """A digest, since an address may hold a key."""
    return f"{command}-{hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]}"


def stored_position(directory: SiteDirectory, name: str) -> Notes:
    if not directory.exists:
        return {}
    with closing(connect(directory.path, may_be_older=True)) as database:
        return dict(json.loads(meta.get(database, name) or "{}"))


def keep_position(change: Change, name: str, position: Notes) -> None:
    """In the transaction that has the records, so that no kill or restored backup can part the two."""
    meta.put(change.database, name, json.dumps(position))


class Journal:
    """A file of answers, each with its notes. One that was cut short is dropped, with all after it."""

    def __init__(self, file: IO[bytes], request: Notes) -> None:
        """Answers that were kept for another request are of no use."""
        self._file = file
        self._places: list[int] = []
        self.notes: list[Notes] = []
        file.seek(end := 0)
        while entry := self._next():
            self._places.append(end)
            self.notes.append(entry[0])
            end = file.tell()
        file.truncate(end)
        self._request = request
        if self.notes[:1] == [request]:
            del self.notes[0], self._places[0]
        else:
            self.clear()

    def _next(self) -> tuple[Notes, bytes] | None:
        try:
            entry = zlib.decompress(self._file.read(int.from_bytes(self._file.read(_LENGTH_BYTES))))
        except zlib.error:
            return None
        notes, _, body = entry.partition(b"\n")
        return json.loads(notes), body

    def clear(self) -> None:
        self._file.truncate(0)
        self.add(self._request)
        self.notes, self._places = [], []

    def add(self, notes: Notes, body: bytes = b"") -> None:
        entry = zlib.compress(json.dumps(notes).encode() + b"\n" + body, 1)
        self._places.append(self._file.seek(0, 2))
        self._file.write(len(entry).to_bytes(_LENGTH_BYTES) + entry)
        self._file.flush()
        self.notes.append(notes)

    def __iter__(self) -> Iterator[tuple[Notes, bytes]]:
        for place in self._places:
            self._file.seek(place)
            if not (entry := self._next()):
                raise SiteError(f"{self._file.name} has been damaged; run the command again")
            yield entry


@contextmanager
def journal_for(directory: SiteDirectory, name: str, request: Notes, dry_run: bool) -> Iterator[Journal]:
    """It is removed when the block ends well. A dry run's is elsewhere, and is always removed."""
    if directory.settings.read_only:
        raise SiteError(f"{directory.path} is a read-only replica")
    if dry_run:
        with writing_to(tempfile.gettempdir()), tempfile.TemporaryFile(prefix="madsrdf-") as scratch:
            yield Journal(scratch, request)
        return
    path = directory.path / FETCHED_FOLDER / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(path.with_suffix(".lock"), timeout=0))
        except Timeout:
            raise SiteBusyError(f"another madsrdf is fetching the same records for {directory.path}") from None
        with writing_to(path), path.open("a+b") as file:
            journal = Journal(file, request)
            try:
                yield journal
            except RemoteError as error:
                raise RemoteError(f"{error}. {_what_is_left(journal, path)}") from None
            except InputError:  # these answers will never load, so the next run must ask again
                journal.clear()
                raise
        with suppress(OSError):
            path.unlink()


def _what_is_left(journal: Journal, path: Path) -> str:
    if not journal.notes:
        return "Nothing was changed"
    return f"Nothing was changed. The same command will go on from here; to begin afresh, delete {path}"
