"""What a first load writes when its indexes far outgrow SQLite's cache, as those of a national file do.

The cache is made smaller instead of the file larger. Run as a module, on Linux: python -m benchmarks.small_cache
"""

import io
import tempfile
from contextlib import nullcontext
from pathlib import Path
from unittest.mock import patch

from benchmarks.growing import Growth
from benchmarks.measuring import show
from benchmarks.run import CORPUS
from madsrdf.linking.rules import DEFAULT_RULES
from madsrdf.mads.profile import Profile
from madsrdf.site.catalogue import sorting, transactions
from madsrdf.site.catalogue.database import limit_cache
from madsrdf.site.load.change import Change
from madsrdf.site.load.loading import Load, LoadOptions
from madsrdf.site.load.workers import Workers
from madsrdf.site.summary import Reporter

# To a cache of 1 MB, this many records are what 12 million are to a load's 512 MB.
RECORDS = 23_000


class _Quiet(Reporter):
    def warning(self, message: str, is_repeat: bool = False) -> None:
        pass


def _bytes_written() -> int:
    return int(Path("/proc/self/io").read_text().split("wchar:")[1].split()[0])


def _kilobytes_for_each(marc: bytes) -> float:
    before = _bytes_written()
    with tempfile.TemporaryDirectory() as folder, transactions.scratch(Path(folder)) as database, Workers() as workers:
        limit_cache(database, 1)
        Load(Change(database, Profile(), DEFAULT_RULES, _Quiet(), workers), LoadOptions()).run([io.BytesIO(marc)])
        database.commit()
    return (_bytes_written() - before) / RECORDS / 1000


def row(growth: Growth) -> None:
    marc = b"".join(growth.records(RECORDS))
    with patch.object(sorting, "_SORTING_MEGABYTES", 1):
        sorted_after = _kilobytes_for_each(marc)
    with patch.object(sorting, "sorted_after", lambda *_: nullcontext()):
        plain = _kilobytes_for_each(marc)
    figure = f"{plain:.1f} against {sorted_after:.1f} kB written for each record"
    show("sorting the indexes afterwards, with a small cache", figure, plain / sorted_after, least=2)


if __name__ == "__main__":
    row(Growth(CORPUS if CORPUS.is_dir() else None))
