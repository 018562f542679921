"""Whether a snapshot is as it was made. Whoever would read one, or build on it, asks here first."""

import filecmp
from functools import lru_cache
from pathlib import Path

from madsrdf.errors import NoStoreError, cause_of
from madsrdf.site import damage
from madsrdf.site.sparql import checksums
from madsrdf.site.summary import Reporter


def fault(snapshot: Path) -> str:
    """What is wrong with it, as far as a moment's look shows. The look is repeated only if a file has changed."""
    try:
        files = {(path.name, (found := path.stat()).st_size, found.st_mtime_ns) for path in snapshot.iterdir()}
        return damage.noted(snapshot) or _remembered_fault(snapshot, frozenset(files))
    except (OSError, RuntimeError) as error:
        return cause_of(error)


@lru_cache(maxsize=8)
def _remembered_fault(snapshot: Path, _files: frozenset[tuple[str, int, int]]) -> str:
    listing = checksums.read(snapshot)
    return checksums.mismatch(snapshot, listing) if listing else _difference(snapshot)


def thorough_fault(snapshot: Path, reporter: Reporter) -> str:
    """Reads all of it. What it finds is noted, for a quick look would not find it again."""
    if found := fault(snapshot):
        return found
    try:
        listing = checksums.read(snapshot) or {}
        found = checksums.mismatch(snapshot, listing, reporter)
        if not found and not _are_known(listing):
            found = _difference(snapshot, reporter)
    except (OSError, RuntimeError) as error:
        found = cause_of(error)
    if found:
        damage.note(snapshot, found)
    return found


def fault_of_copy(copy: Path, original: Path, reporter: Reporter) -> str:
    listing = checksums.read(original) or {}
    if _are_known(listing):
        return checksums.mismatch(copy, listing, reporter) and (thorough_fault(original, reporter) or "in the copy")
    return (
        "" if all(filecmp.cmp(path, copy / path.name, shallow=False) for path in original.iterdir()) else "in the copy"
    )


def _are_known(listing: checksums.Listing) -> bool:
    return bool(listing) and all(checksum is not None for _, checksum in listing.values())


def _difference(snapshot: Path, reporter: Reporter | None = None) -> str:
    from madsrdf.site.sparql.comparing import difference  # it would slow the start of every query process

    with damage.explaining(snapshot.parent.parent):
        return difference(snapshot, reporter)


def is_corruption(error: Exception) -> bool:
    """Oxigraph has no class of error for it. RocksDB's words begin so when a block does not fit its checksum."""
    return str(error).startswith("Corruption")


def refusal(cause: str) -> NoStoreError:
    return NoStoreError(f"the site's triple store is damaged ({cause}); to rebuild it, run madsrdf index")
