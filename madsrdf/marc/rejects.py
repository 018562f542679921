"""Keeping rejected records as they were received, in files that can be mended and loaded again."""

from pathlib import Path
from typing import BinaryIO

from madsrdf.marc import marcxml
from madsrdf.marc.frames import ISO2709, JSON, MADS, MARCXML, MRK, Frame

_MADS_HEAD = b'<?xml version="1.0" encoding="UTF-8"?>\n<madsCollection xmlns="http://www.loc.gov/mads/v2">\n'

# Suffix, head, what follows each record, tail.
_LAYOUTS = {
    ISO2709: (".mrc", b"", b"", b""),
    MARCXML: (".xml", marcxml.HEAD, b"\n", marcxml.TAIL),
    MADS: (".mads.xml", _MADS_HEAD, b"\n", b"</madsCollection>\n"),
    MRK: (".mrk", b"", b"\r\n\r\n", b""),
    JSON: (".jsonl", b"", b"\n", b""),
}


class Rejects:
    """The first format that is met goes to `path`; any other to `path` plus that format's suffix."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._files: dict[str, BinaryIO] = {}
        self.paths: list[Path] = []
        # Fails before the work starts if the place is not writable, and clears an earlier run's rejects.
        path.write_bytes(b"")

    def keep(self, frame: Frame) -> None:
        if not frame.data:
            return
        suffix, head, after, _ = _LAYOUTS[frame.form]
        if frame.form not in self._files:
            self.paths.append(self._path.with_name(self._path.name + suffix) if self._files else self._path)
            self._files[frame.form] = self.paths[-1].open("wb")
            self._files[frame.form].write(head)
        self._files[frame.form].write(frame.data + after)

    def close(self) -> None:
        for form, file in self._files.items():
            with file:
                file.write(_LAYOUTS[form][3])
