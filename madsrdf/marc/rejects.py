"""Keeping rejected records as they were received, in files that can be mended and loaded again."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from madsrdf.marc.formats import BY_CODE
from madsrdf.marc.raw_records import RawRecord


class Rejects:
    """Keeps rejected records: the first format that is met at `path`, any other at `path` plus its suffix.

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
        file_format = BY_CODE[raw.form]
        if raw.form not in self._kept:
            self.paths.append(self._path.with_name(self._path.name + file_format.suffix) if self._kept else self._path)
            self._kept[raw.form] = tempfile.TemporaryFile()  # noqa: SIM115 - closed by close()
            self._kept[raw.form].write(file_format.head)
        self._kept[raw.form].write(raw.data + file_format.after_each)

    def close(self) -> None:
        if not self._kept:
            self._path.write_bytes(b"")
        for path, (form, kept) in zip(self.paths, self._kept.items(), strict=True):
            with kept, path.open("wb") as file:
                kept.seek(0)
                shutil.copyfileobj(kept, file)
                file.write(BY_CODE[form].tail)
