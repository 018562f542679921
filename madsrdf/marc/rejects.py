"""Keeping rejected records as they were received, in files that can be mended and loaded again."""

import shutil
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from madsrdf.marc.disks import writing_to
from madsrdf.marc.formats import BY_CODE
from madsrdf.marc.raw_records import IN_A_LINE, RawRecord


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
        with writing_to(tempfile.gettempdir()):
            if raw.form not in self._kept:
                path = self._path.with_name(self._path.name + file_format.suffix) if self._kept else self._path
                self._kept[raw.form] = tempfile.TemporaryFile()  # noqa: SIM115 - closed by close()
                self._kept[raw.form].write(file_format.head)
                self.paths.append(path)
            # A line end would make a record that was cut short pass for a whole one.
            self._kept[raw.form].write(raw.data + (b"" if raw.ending == IN_A_LINE else file_format.after_each))

    def close(self) -> None:
        if not self._kept:
            self._path.write_bytes(b"")
        with writing_to(tempfile.gettempdir()), ExitStack() as stack:
            for kept in self._kept.values():
                stack.enter_context(kept).seek(0)
            for path, (form, kept) in zip(self.paths, self._kept.items(), strict=True):
                with writing_to(path), path.open("wb") as file:
                    shutil.copyfileobj(kept, file)
                    file.write(BY_CODE[form].tail)
