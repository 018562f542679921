"""A folder that is written again and again, among files that are other people's.

A list has the digest of each file that was written. A line is added to it before the file is put in place, so after
a kill every file is whole, and is known for what it is.
"""

import hashlib
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TextIO

from madsrdf.errors import SiteError
from madsrdf.site.flushing import put_in_place
from madsrdf.site.lock import locked
from madsrdf.site.summary import Reporter

OWN_FOLDER = ".madsrdf"

_LIST, _PENDING = "files", "pending"
_FINISHED = "finished "


def _hasher(data: bytes = b"") -> "hashlib.blake2b":
    return hashlib.blake2b(data, digest_size=10)


def _is_inside(name: str) -> bool:
    return not ({"", ".", ".."} & set(name.split("/")) or set(name) & set("\\:\0"))


class OutputFolder:
    """Writes the files that differ, and at the end removes those of earlier runs that this one has not named."""

    def __init__(self, path: Path, listing: TextIO, reporter: Reporter) -> None:
        self.counts: Counter[str] = Counter()
        """Of files written, unchanged, removed and left."""
        self.last_edition = ""
        """What the last run gave to `finish`, unless it was cut short."""
        self._path, self._listing, self._reporter = path, listing, reporter
        self._earlier: dict[str, str] = {}
        self._current: dict[str, str] = {}
        self._folders = {path}
        listing.seek(0)
        for line in listing:
            digest, _, name = line.rstrip("\n").partition(" ")
            self.last_edition = name if line.startswith(_FINISHED) else ""
            if not line.startswith(_FINISHED) and _is_inside(name):
                self._earlier[name] = self._earlier.get(name, "") + digest
        self._note("")  # which ends a line that a kill cut short, and says that a run has begun

    def _note(self, line: str) -> None:
        self._listing.write(line + "\n")
        self._listing.flush()

    def _file(self, name: str) -> Path:
        if not _is_inside(name):
            raise SiteError(f'"{name}" cannot be the name of a file in {self._path}')
        file = self._path / name
        if file.parent not in self._folders:
            if not file.parent.resolve().is_relative_to(self._path.resolve()):
                raise SiteError(f"{file.parent} is a link that leads out of {self._path}; remove it")
            self._folders.add(file.parent)
        return file

    def _digest(self, name: str) -> str | None:
        """None if there is nothing by that name."""
        file = self._file(name)
        if file.is_symlink() or file.is_dir():
            return "no file"
        try:
            with file.open("rb") as opened:
                return hashlib.file_digest(opened, _hasher).hexdigest()
        except FileNotFoundError:
            return None

    def _is_own(self, name: str, digest: str) -> bool:
        """A power cut may leave a file empty."""
        return name in self._earlier and (digest in self._earlier[name] or digest == _hasher().hexdigest())

    def _leave(self, name: str, consequence: str) -> None:
        self.counts["left"] += 1
        self._reporter.warning(f"{self._path / name} is not as madsrdf wrote it, so it was not {consequence}")

    def write(self, name: str, data: bytes) -> bool:
        """Returns whether the file was so already."""
        if self._settles(name, digest := _hasher(data).hexdigest()):
            return True
        (self._path / OWN_FOLDER / _PENDING).write_bytes(data)
        self._replace(name, digest)
        return False

    def write_large(self, name: str, blocks: Iterable[bytes]) -> None:
        hasher = _hasher()
        with (self._path / OWN_FOLDER / _PENDING).open("wb") as pending:
            for block in blocks:
                pending.write(block)
                hasher.update(block)
        if not self._settles(name, hasher.hexdigest()):
            self._replace(name, hasher.hexdigest())

    def keep(self, name: str) -> bool:
        """For a file that is known not to have changed since the last run. False if it is not there as written."""
        return name in self._earlier and self._settles(name, self._earlier[name])

    def _settles(self, name: str, digest: str) -> bool:
        if name in self._current:
            return True
        if self._digest(name) != digest:
            return False
        if name in self._earlier:
            self._current[name] = digest
        self.counts["unchanged"] += 1
        return True

    def _replace(self, name: str, digest: str) -> None:
        if (found := self._digest(name)) and not self._is_own(name, found):
            self._earlier.pop(name, None)
            self._leave(name, "replaced")
            return
        self._note(f"{digest} {name}")
        file = self._file(name)
        file.parent.mkdir(parents=True, exist_ok=True)
        os.replace(self._path / OWN_FOLDER / _PENDING, file)
        self._current[name] = digest
        self.counts["written"] += 1

    def finish(self, edition: str) -> None:
        for name in sorted(self._earlier.keys() - self._current.keys()):
            if (found := self._digest(name)) and not self._is_own(name, found):
                self._leave(name, "removed, though the site no longer has it")
                continue
            self._file(name).unlink(missing_ok=True)
            self.counts["removed"] += bool(found)
            with suppress(OSError):  # the first that is not empty
                for folder in Path(name).parents[:-1]:
                    (self._path / folder).rmdir()
        pending = self._path / OWN_FOLDER / _PENDING
        with pending.open("w", encoding="utf-8", newline="\n") as listing:
            listing.writelines(f"{self._current[name]} {name}\n" for name in sorted(self._current))
            listing.write(f"{_FINISHED}{edition}\n")
        self._listing.close()
        put_in_place(pending, pending.with_name(_LIST))


@contextmanager
def output_folder(path: Path, reporter: Reporter) -> Iterator[OutputFolder]:
    own = path / OWN_FOLDER
    try:
        own.mkdir(parents=True, exist_ok=True)
        with locked(own), (own / _LIST).open("a+", encoding="utf-8", errors="replace", newline="\n") as listing:
            yield OutputFolder(path, listing, reporter)
    except OSError as error:
        place = error.filename2 or error.filename or path
        raise SiteError(f"{place}: {error.strerror}; when that is mended, run the command again") from None
