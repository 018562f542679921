"""The compressed dumps that a server offers. Each is made when first asked for, and kept until the site changes."""

import logging
import os
import secrets
import tempfile
import threading
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from madsrdf.errors import SiteError
from madsrdf.site import damage
from madsrdf.site.export import dumps
from madsrdf.site.load.workers import Workers
from madsrdf.site.read.view import View, Views
from madsrdf.site.sparql import snapshots
from madsrdf.site.summary import Reporter
from madsrdf.site.writing import DUMPS_FOLDER

FORMATS = {"nt": "nt", "ttl": "ttl", "jsonld": "jsonld", "rdf": "rdf", "ndjson": "ndjson", "madsxml.xml": dumps.MADS}

_GZIP = 16 + zlib.MAX_WBITS


class Choice(NamedTuple):
    """Which dump: `all`, `bibs` or a scheme, a suffix of `FORMATS`, and the one vocabulary to keep, if any."""

    part: str
    suffix: str
    only: str = ""

    @property
    def name(self) -> str:
        """No scheme's name has a comma."""
        return f"{self.part}{self.only and ','}{self.only}.{self.suffix}.gz"


def packed(view: View, choice: Choice) -> Iterator[bytes]:
    """GzipFile writes its trailer even after a failure, and a cut download would then pass for whole."""
    part, suffix, only = choice
    packer = zlib.compressobj(5, wbits=_GZIP)
    blocks = dumps.dump(view.database, view.profile, FORMATS[suffix], part, Workers(), Reporter(), only)
    yield from map(packer.compress, blocks)
    yield packer.flush()


class DumpFile:
    """A dump that can be read while it is still being written."""

    def __init__(self, path: Path, snapshot: str) -> None:
        self.path = path
        self.snapshot = snapshot
        self.finished = threading.Event()
        self.is_whole = False

    def follow(self) -> Iterator[bytes]:
        """The file is opened at once, so that a load which removes it cannot cut the download short."""
        return self._blocks(self.path.open("rb"))

    def _blocks(self, file: BinaryIO) -> Iterator[bytes]:
        with file:
            while True:
                was_finished = self.finished.is_set()
                if block := file.read(2**18):
                    yield block
                elif not was_finished:
                    self.finished.wait(0.2)
                elif self.is_whole:
                    return
                else:
                    raise OSError(f"{self.path} could not be written to its end")


class DumpFiles:
    """A server's dumps, of which it writes two at a time."""

    def __init__(self, directory: Path, views: Views) -> None:
        self._views = views
        self._scratch = None if os.access(directory, os.W_OK) else tempfile.TemporaryDirectory(prefix="madsrdf-")
        self._folder = Path(self._scratch.name) if self._scratch else directory / DUMPS_FOLDER
        self._lock = threading.Lock()
        self._turns = threading.Semaphore(2)
        self._files: dict[str, DumpFile] = {}

    def size(self, snapshot: str, name: str) -> int | None:
        """Of a dump that has been made."""
        with suppress(OSError):
            return self._made(snapshot, name).stat().st_size
        return None

    def _done_file(self, snapshot: str, name: str) -> Path:
        """It names the finished file. Windows cannot rename a file that a download has open."""
        return self._folder / (snapshot or "empty") / f"{name}.done"

    def _made(self, snapshot: str, name: str) -> Path:
        done = self._done_file(snapshot, name)
        return done.with_name(done.read_text() or "unwritten")

    def get(self, choice: Choice) -> DumpFile:
        name = choice.name
        with self._lock, ExitStack() as cleanup:
            view = self._views.open()
            cleanup.callback(self._views.release, view)
            file = self._begun(view.snapshot, name)
            if file is None:
                file = self._empty(view.snapshot, name)
                threading.Thread(target=self._write, args=(file, view, choice), daemon=True).start()
                cleanup.pop_all()  # the writer releases the view
            self._files[name] = file
            return file

    def _begun(self, snapshot: str, name: str) -> DumpFile | None:
        """A dump that this process has begun, or that any has finished."""
        file = self._files.get(name)
        if file and file.snapshot == snapshot and file.path.exists():
            return file
        if self.size(snapshot, name) is None:
            return None
        file = DumpFile(self._made(snapshot, name), snapshot)
        file.is_whole = True
        file.finished.set()
        return file

    def _empty(self, snapshot: str, name: str) -> DumpFile:
        path = self._done_file(snapshot, name).with_name(f"{secrets.token_hex(4)}-{name}")
        if self._scratch:
            snapshots.remove_all_but(self._folder, [path.parent.name])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        return DumpFile(path, snapshot)

    def _write(self, file: DumpFile, view: View, choice: Choice) -> None:
        try:
            with damage.explaining(view.directory), file.path.open("wb") as opened, self._turns:
                opened.writelines(packed(view, choice))
            file.is_whole = True
            # A load may have removed the folder meanwhile; downloads that have begun still finish.
            with suppress(OSError):
                self._done_file(view.snapshot, choice.name).write_text(file.path.name)
        except SiteError as error:
            logging.getLogger("madsrdf").error("the dump %s could not be made: %s", choice.name, error)
        finally:
            if not file.is_whole:
                with suppress(OSError):
                    file.path.unlink()
            self._views.release(view)
            file.finished.set()
