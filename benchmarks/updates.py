"""Times loads of changed records into a site: python -m benchmarks.updates SITE, for one grown from the corpus."""

import sys
from itertools import islice
from pathlib import Path
from statistics import median

from benchmarks.growing import Growth
from benchmarks.measuring import MADSRDF, measured, show

SINGLE_LOADS = 200
_AMONG = 10_000


def _changed(growth: Growth, count: int, turn: int) -> list[bytes]:
    """Records with a changed source note."""
    cited = (record for record in growth.records(_AMONG) if record[6:7] == b"z" and b"t.p. (" in record)
    return [record.replace(b"t.p. (", b"p. %d (" % turn) for record in islice(cited, count)]


def _seconds_to_load(records: bytes, site: Path) -> float:
    changed = site.with_name("changed.mrc")
    changed.write_bytes(records)
    return measured(MADSRDF, "load", changed, "--site", site).seconds


def a_hundred_records(growth: Growth, site: Path) -> float:
    return median(_seconds_to_load(b"".join(_changed(growth, 100, turn)), site) for turn in range(3))


def single_records_row(growth: Growth, site: Path) -> None:
    times = [_seconds_to_load(record, site) for record in _changed(growth, SINGLE_LOADS, 9)]
    show(f"the slowest of {len(times)} loads of one record, s", f"median {median(times):.2f} s", max(times), most=2)


if __name__ == "__main__":
    single_records_row(Growth(Path("../shared/corpus")), Path(sys.argv[1]))
