"""Answering look-ups one at a time.

SQLite gives up the GIL for every row. With several look-ups running, each row then costs a switch of threads, and
all of them together are several times slower than the same look-ups in a queue.
"""

import threading
import time
from _thread import LockType
from collections import deque
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# A look-up that takes longer than this is waiting for the disk, or is large. The others go on without it.
PATIENCE_SECONDS = 0.05

_WAITING_ROUTES = ("/sparql", "/dumps/", "/links/edit", "/sign-in")


class InTurn:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._lock = threading.Lock()
        # Each look-up waits on a lock of its own, so that turns come in order. The first has the turn.
        self._queue: deque[LockType] = deque()
        self._taken = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"].startswith(_WAITING_ROUTES):
            return self._application(environ, start_response)
        ticket = self._wait()
        try:
            return self._application(environ, start_response)
        finally:
            with self._lock:
                if self._queue and self._queue[0] is ticket:
                    self._pass_on()

    def _wait(self) -> LockType:
        ticket = threading.Lock()
        with self._lock:
            self._queue.append(ticket)
            if len(self._queue) == 1:
                self._taken = time.monotonic()
                return ticket
            ticket.acquire()
        while not ticket.acquire(timeout=PATIENCE_SECONDS / 2):
            with self._lock:
                if self._queue and self._queue[0] is not ticket and time.monotonic() - self._taken > PATIENCE_SECONDS:
                    self._pass_on()
        return ticket

    def _pass_on(self) -> None:
        self._queue.popleft()
        self._taken = time.monotonic()
        if self._queue:
            self._queue[0].release()
