"""Each place where the code gives up some plainness for speed, measured against the plain way.

A shortcut that cannot show its gain here is to be removed.
"""

import io
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import lru_cache, partial
from pathlib import Path
from statistics import median
from unittest.mock import patch

from benchmarks.growing import Growth
from benchmarks.measuring import show
from madsrdf import Site
from madsrdf.linking import numbers
from madsrdf.mads.profile import Profile, profile_in
from madsrdf.rdf import description
from madsrdf.rdf.terms import ntriples
from madsrdf.site.load import conversion, converter, sharing, workers
from madsrdf.site.load.loading import LoadOptions
from madsrdf.site.load.overlay import met_numbers
from madsrdf.site.summary import Reporter
from madsrdf.standards import text

LEAST_GAIN = 1.03

_CACHED = type(lru_cache(len))

Plainly = Callable[[], AbstractContextManager[object]]


@contextmanager
def replaced(original: object, plain: object) -> Iterator[None]:
    """In every module that has imported it."""
    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            for attribute, value in list(vars(module).items()) if name.startswith("madsrdf") else ():
                if value is original:
                    stack.enter_context(patch.object(module, attribute, plain))
        yield


def _completed_and_then_written(*given) -> bytes:
    return ntriples(description.complete(*given)).encode()


@contextmanager
def _forgetting() -> Iterator[None]:
    """Without the caches of small functions, each of which gains too little to be measured by itself."""
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("madsrdf")]
    cached = {value for module in modules for value in vars(module).values() if isinstance(value, _CACHED)}
    with ExitStack() as stack:
        stack.enter_context(patch.object(numbers, "_REMEMBERED", 0))
        for function in cached:
            if function.cache_parameters()["maxsize"] and function is not profile_in:
                stack.enter_context(replaced(function, function.__wrapped__))
        yield


@contextmanager
def _asking_sqlite() -> Iterator[None]:
    """For every number whether it is known, and for every value how it is to be bound."""
    with patch.object(met_numbers.MetNumbers, "meet", lambda *_: True), patch.dict(sqlite3.adapters, clear=True):
        yield


CONVERTING: dict[str, Plainly] = {
    "converting a dozen records in step": lambda: patch.object(converter, "_IN_STEP", 1),
    "collecting garbage less often": lambda: patch.object(workers, "_OBJECTS_BETWEEN_COLLECTIONS", 700),
    "passing over text that needs no cleaning": lambda: replaced(text.is_plain, lambda _: False),
    "remembering what small functions return": _forgetting,
    "asking less of SQLite": _asking_sqlite,
}
SHARING: dict[str, Plainly] = {
    "letting workers read the catalogue": lambda: patch.object(sharing, "_shared", lambda *_: ""),
}
DUMPING: dict[str, Plainly] = {
    "filling in URIs last, in N-Triples": lambda: replaced(description.complete_ntriples, _completed_and_then_written),
}


class _Quiet(Reporter):
    def warning(self, message: str, is_repeat: bool = False) -> None:
        pass


def _convert(marc: bytes, count: int) -> None:
    with workers.Workers(count) as pool:
        conversion.convert([io.BytesIO(marc)], "nt", _discard, Profile(), LoadOptions(), pool, _Quiet())


def _discard(blocks: Iterator[bytes]) -> None:
    for _ in blocks:
        pass


def _seconds(work: Callable[[], object], way: Plainly) -> float:
    with way():
        started = time.perf_counter()
        work()
        return time.perf_counter() - started


def show_gain(name: str, gains: list[float]) -> None:
    show(name, f"{min(gains):.2f} to {max(gains):.2f} in {len(gains)} pairs", median(gains), least=LEAST_GAIN)


def work_rows(growth: Growth, site: Path) -> None:
    """Many short runs in pairs, since the machine's speed drifts by more than a shortcut gains."""
    few, many = (b"".join(growth.records(count)) for count in (600, 20_000))
    for shortcuts, work, pairs in (
        (CONVERTING, partial(_convert, few, 1), 41),
        (SHARING, partial(_convert, many, 2), 5),
        (DUMPING, lambda: _discard(Site(site).dump("nt")), 5),
    ):
        for name, plainly in shortcuts.items():
            show_gain(name, [_seconds(work, plainly) / _seconds(work, nullcontext) for _ in range(pairs)])
