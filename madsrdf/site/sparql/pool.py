"""Running SPARQL queries within limits of time, memory and size, in processes that can be killed."""

import json
import subprocess
import sys
import threading
import time
import weakref
from contextlib import suppress

import psutil

from madsrdf.errors import NoStoreError, QueryError
from madsrdf.site.settings import Settings
from madsrdf.site.sparql.worker import Answer, Reply, Request

MAX_WAITING = 16
_WATCH_SECONDS = 0.05


class PoolBusyError(QueryError):
    """A query found no process free."""


class _Worker:
    """One process that runs queries."""

    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", "madsrdf.site.sparql.worker"]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self._usage = psutil.Process(self._process.pid)
        self.stop = weakref.finalize(self, _end, self._process)
        self.deadline = 0.0
        self.verdict: QueryError | None = None
        if not (self._process.stdout and self._process.stdout.readline()):
            self.stop()
            raise OSError("it ended at once")

    def run(self, request: Request) -> Answer:
        stdin, stdout = self._process.stdin, self._process.stdout
        assert stdin and stdout
        try:
            stdin.write(json.dumps(request).encode() + b"\n")
            stdin.flush()
            reply = Reply(*json.loads(stdout.readline()))
            body = stdout.read(reply.length)
            if len(body) != reply.length:
                raise EOFError
        except (OSError, ValueError, EOFError):
            self.verdict = self.verdict or QueryError("the query was stopped: it is too large or too deeply nested")
            raise self.verdict from None
        if reply.lacks_store:
            raise NoStoreError(reply.message)
        if reply.status != 200:
            raise QueryError(reply.message, reply.status, reply.place)
        return Answer(reply.media_type, body, reply.store)

    def _family(self) -> list[psutil.Process]:
        """On Windows a virtual environment's python is a launcher, and its child does the work."""
        return [self._usage, *self._usage.children()] if sys.platform == "win32" else [self._usage]

    def megabytes(self) -> float:
        with suppress(psutil.Error):
            return sum(process.memory_info().rss for process in self._family()) / 2**20
        return 0

    def kill(self, verdict: QueryError) -> None:
        self.verdict = verdict
        with suppress(psutil.Error):
            for process in self._family():
                process.kill()

    @property
    def is_usable(self) -> bool:
        return self.verdict is None and self._process.poll() is None


def _end(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError, ValueError):
        process.communicate()


class QueryPool:
    """A server's query processes, and the watch on their time and memory."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._turns = threading.Semaphore(settings.query_processes)
        self._places = threading.Semaphore(settings.query_processes + MAX_WAITING)
        self._lock = threading.Lock()
        self._idle: list[_Worker] = []
        self._busy: set[_Worker] = set()
        self._is_watched = False

    def run(self, request: Request) -> Answer:
        seconds = self._settings.query_seconds
        busy = PoolBusyError("too many queries are running; try again shortly", 503)
        # Each waiting query holds a thread of the server, and look-ups need threads too.
        if not self._places.acquire(blocking=False):
            raise busy
        try:
            if not self._turns.acquire(timeout=seconds + 1):
                raise busy
            try:
                return self._run(request._replace(seconds=seconds, max_bytes=self._settings.query_result_mb * 2**20))
            finally:
                self._turns.release()
        finally:
            self._places.release()

    def _worker(self) -> _Worker:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.is_usable]
            if self._idle:
                return self._idle.pop()
        try:
            return _Worker()
        except (OSError, psutil.Error) as error:
            raise QueryError(f"a process for the query cannot be started: {error}", 503) from None

    def _run(self, request: Request) -> Answer:
        worker = self._worker()
        with self._lock:
            worker.deadline = time.monotonic() + request.seconds
            self._busy.add(worker)
            if not self._is_watched:
                self._is_watched = True
                threading.Thread(target=self._watch, daemon=True).start()
        started = time.monotonic()
        try:
            return worker.run(request)
        finally:
            # Memory that one query left behind must not count against the next.
            was_long = time.monotonic() - started > _WATCH_SECONDS
            is_swollen = was_long and worker.megabytes() > self._settings.query_memory_mb / 2
            with self._lock:
                self._busy.remove(worker)
                if worker.is_usable and not is_swollen:
                    self._idle.append(worker)
                else:
                    worker.stop()

    def _limit_passed_by(self, worker: _Worker) -> str:
        if time.monotonic() > worker.deadline:
            return f"time limit of {self._settings.query_seconds:g} seconds"
        if worker.megabytes() > self._settings.query_memory_mb:
            return f"memory limit of {self._settings.query_memory_mb} MB"
        return ""

    def _watch(self) -> None:
        while True:
            time.sleep(_WATCH_SECONDS)
            with self._lock:
                for worker in self._busy:
                    if limit := self._limit_passed_by(worker):
                        worker.kill(QueryError(f"the query was stopped at the {limit}", 503))
                if not self._busy:
                    self._is_watched = False
                    return
