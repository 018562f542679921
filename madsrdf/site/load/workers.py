"""Running one function over many batches, here or in other processes, with the results in order."""

import gc
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from itertools import chain, islice
from typing import TypeVar

from madsrdf.errors import MadsrdfError

Batch = TypeVar("Batch")
Result = TypeVar("Result")

# With fewer batches than this, starting processes takes longer than the work.
_WORTH_SHARING = 4
# A batch makes many objects and few cycles. Python's default would search them all again every 700.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class Workers:
    """The processes that share a command's work. They are started only when there is enough of it."""

    def __init__(self, count: int = 1, scheduler: str = "") -> None:
        self.count = max(count, 1)
        self._scheduler = scheduler
        self._in_flight = 3 * self.count
        self._executor: Executor | None = None

    def __enter__(self) -> "Workers":
        self._thresholds = gc.get_threshold()
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        return self

    def __exit__(self, *_: object) -> None:
        gc.set_threshold(*self._thresholds)
        self.close()

    @property
    def are_at_hand(self) -> bool:
        """Whether processes have been started on this machine, where they can open its files."""
        return self._executor is not None and not self._scheduler

    def close(self) -> None:
        if self._executor:
            self._executor.shutdown(cancel_futures=True)
            self._executor = None

    def map(self, function: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[tuple[Batch, Result]]:
        """Each batch with its result. Only a few batches are in flight, so memory stays level."""
        remaining = iter(batches)
        first = list(islice(remaining, _WORTH_SHARING if self.count > 1 else 0))
        if not self._scheduler and len(first) < _WORTH_SHARING:
            yield from ((batch, function(batch)) for batch in chain(first, remaining))
            return
        executor = self._executor = self._executor or self._start()
        pending: deque[tuple[Batch, Future[Result]]] = deque()
        try:
            for batch in chain(first, remaining):
                with _interrupts_held():
                    pending.append((batch, executor.submit(function, batch)))
                if len(pending) > self._in_flight:
                    done, future = pending.popleft()
                    yield done, future.result()
            yield from ((done, future.result()) for done, future in pending)
        except BrokenExecutor:
            raise MadsrdfError("a worker process died, perhaps for want of memory; try fewer --workers") from None

    def _start(self) -> Executor:
        if self._scheduler:
            from madsrdf.site.load.cluster import Cluster

            cluster = Cluster(self._scheduler)
            self._in_flight = max(3 * cluster.threads, self._in_flight)
            return cluster
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        # A forked worker would inherit the site's lock and its open databases.
        return ProcessPoolExecutor(self.count, multiprocessing.get_context("spawn"), _follow_parent)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker inherits this, so Ctrl-C draws no traceback from one that is still starting."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _follow_parent() -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive a parent that was killed."""
    import multiprocessing

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def every_core() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, 60)  # Windows can wait on no more processes than this
