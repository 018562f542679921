"""The list that a snapshot keeps of its files. RocksDB opens a store whose logs are cut, and gives what is left."""

import json
import zlib
from pathlib import Path

from madsrdf.site.summary import Reporter

FILE_NAME = "checksums.json"

Listing = dict[str, tuple[int, int | None]]
"""Each file's size and CRC-32. A table that came from a snapshot with no list has only its size."""

# Each opening reads so much of the tables, the smallest first, which is all of a small site's.
_QUICK_BYTES = 16 * 2**20


def is_table(name: str) -> bool:
    return name.endswith(".sst")


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while block := file.read(2**20):
            checksum = zlib.crc32(block, checksum)
    return checksum


def write(snapshot: Path, previous: Path | None) -> None:
    """The tables that it shares with the previous snapshot are not read again."""
    shared: Listing = {}
    if previous:
        shared = read(previous) or {path.name: (path.stat().st_size, None) for path in previous.glob("*.sst")}
    listing = {
        name: shared[name] if is_table(name) and name in shared else (path.stat().st_size, _checksum(path))
        for path in sorted(snapshot.iterdir())
        if not (name := path.name).startswith(("LOG", "LOCK", FILE_NAME))
    }
    (snapshot / FILE_NAME).write_text(json.dumps(listing), encoding="ascii")


def read(snapshot: Path) -> Listing | None:
    """None for a snapshot that an older madsrdf made."""
    try:
        listed = json.loads((snapshot / FILE_NAME).read_bytes())
        return {name: (int(size), checksum) for name, (size, checksum) in listed.items()}
    except FileNotFoundError:
        return None
    except (ValueError, TypeError, AttributeError):
        raise OSError(f"{FILE_NAME} cannot be read") from None


def mismatch(snapshot: Path, listing: Listing, reporter: Reporter | None = None) -> str:
    """The first file that is not as it is listed. With a reporter, even the large tables are read."""
    if reporter:
        reporter.stage("Reading the triple store", sum(size for size, _ in listing.values()))
    table_bytes = 0
    for name, (size, checksum) in sorted(listing.items(), key=lambda item: item[1][0]):
        path = snapshot / name
        if not path.exists():
            return f"{name} is missing"
        if (found := path.stat().st_size) != size:
            return f"{name} has {found:,} bytes, and had {size:,}"
        table_bytes += size * is_table(name)
        is_read = reporter or not is_table(name) or table_bytes <= _QUICK_BYTES
        if is_read and checksum is not None and _checksum(path) != checksum:
            return f"{name} does not fit its checksum"
        if reporter:
            reporter.advance(size)
    return ""
