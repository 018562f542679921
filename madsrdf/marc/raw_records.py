"""A record as it was received, and the window through which a file is split into such records."""

from typing import NamedTuple, Protocol

WINDOW_BYTES = 2**18
MAX_RECORD_BYTES = 16 * 2**20
TOO_LARGE = f"it is larger than the limit of {MAX_RECORD_BYTES // 2**20} MB for one record"
MAX_RECORD_PARTS = 500_000
TOO_MANY_PARTS = f"it has more than the limit of {MAX_RECORD_PARTS:,} delimiters, tags or brackets"
NO_RECORD = "text or data outside the records"

# The codes that several modules name. A new format keeps its code in its own module.
ISO2709 = "iso2709"
MARCXML = "marcxml"
MRK = "mrk"
JSON = "json"
MADS = "mads"
DELETION = "deletion"
"""An OAI-PMH header that says a record was deleted."""
FOREIGN = "foreign"
"""A record or a file that is counted and skipped. Its `fault` says why, unless it is just neither MARC nor MADS."""
UNREADABLE = "unreadable"
"""A file, or the rest of one, that cannot be read."""

# How a record of lines ends, if not as a whole one is known to.
OPEN = "open"
"""With its file, at the end of a line, where further fields may have followed."""
IN_A_LINE = "in a line"


class RawRecord(NamedTuple):
    """One record's bytes, cut from a stream before anything in them is trusted."""

    form: str
    """The code of its file format, or `DELETION`, `FOREIGN` or `UNREADABLE`."""
    data: bytes
    fault: str = ""
    """Why the record must be rejected, if that is known already."""
    harvest_id: str = ""
    encoding: str = ""
    """The encoding that the user insists on."""
    file: str = ""
    number: int = 0
    ending: str = ""
    """`OPEN` or `IN_A_LINE`, if its file may have been cut short here."""


class Readable(Protocol):
    """Anything that gives bytes as a file does."""

    def read(self, size: int, /) -> bytes: ...


class Window:
    """The part of a stream that is in memory, as `data`, whose unread bytes begin at `position`."""

    def __init__(self, stream: Readable) -> None:
        self._stream = stream
        self.data = b""
        self.position = 0

    def more(self) -> bool:
        """Forget what was read and add to what was not. False at the end of the stream."""
        unread = self.data[self.position :]
        block = self._stream.read(max(WINDOW_BYTES, min(len(unread), MAX_RECORD_BYTES // 4)))
        self.data, self.position = unread + block, 0
        return bool(block)

    @property
    def is_overfull(self) -> bool:
        return len(self.data) - self.position > MAX_RECORD_BYTES

    def take(self, end: int) -> bytes:
        taken = self.data[self.position : end]
        self.position = end
        return taken
