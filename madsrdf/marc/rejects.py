"""Keeping rejected records as they were received, in files that can be mended and loaded again."""

import shutil
import tempfile
from pathlib import Path
from typing import IO, NamedTuple

from madsrdf.marc.formats import marcxml
from madsrdf.marc.raw_records import ISO2709, JSON, MADS, MARCXML, MRK, RawRecord

_MADS_HEAD = b'<?xml version="1.0" encoding="UTF-8"?>\n<madsCollection xmlns="http://www.loc.gov/mads/v2">\n'


class _Layout(NamedTuple):
    suffix: str
    after_each: bytes = b""
    head: bytes = b""
    tail: bytes = b""


_LAYOUTS = {
    ISO2709: _Layout(".mrc"),
    MARCXML: _Layout(".xml", b"\n", marcxml.HEAD, marcxml.TAIL),
    MADS: _Layout(".mads.xml", b"\n", _MADS_HEAD, b"</madsCollection>\n"),
    MRK: _Layout(".mrk", b"\r\n"),
    JSON: _Layout(".jsonl", b"\n"),
}


class Rejects:
    """The first format that is met goes to `path`; any other to `path` plus that format's suffix.

    Nothing is overwritten until `close`, since the file being read may be the mended rejects of the last run.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._kept: dict[str, IO[bytes]] = {}
        self.paths: list[Path] = []
        # Fails before the work starts if the place is not writable.
        path.open("ab").close()

    def keep(self, raw: RawRecord) -> None:
        if not raw.data:
            return
        layout = _LAYOUTS[raw.form]
        if raw.form not in self._kept:
            self.paths.append(self._path.with_name(self._path.name + layout.suffix) if self._kept else self._path)
            self._kept[raw.form] = tempfile.TemporaryFile()  # noqa: SIM115 - closed by close()
            self._kept[raw.form].write(layout.head)
        self._kept[raw.form].write(raw.data + layout.after_each)

    def close(self) -> None:
        if not self._kept:
            self._path.write_bytes(b"")
        for path, (form, kept) in zip(self.paths, self._kept.items(), strict=True):
            with kept, path.open("wb") as file:
                kept.seek(0)
                shutil.copyfileobj(kept, file)
                file.write(_LAYOUTS[form].tail)
