"""Answering look-ups one at a time.

SQLite gives up the GIL for every row. With several look-ups running, each row then costs a switch of threads, and
all of them together are several times slower than the same look-ups in a queue.
"""

import threading
import time
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

# A look-up that takes longer than this is waiting for the disk, or is large. The others go on without it.
PATIENCE_SECONDS = 0.05

_WAITING_ROUTES = ("/sparql", "/dumps/", "/links/edit", "/sign-in")


class InTurn:
    def __init__(self, application: WSGIApplication) -> None:
        self._application = application
        self._turn = threading.Lock()
        self._taken = 0.0

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        has_turn = not environ["PATH_INFO"].startswith(_WAITING_ROUTES) and self._take()
        try:
            return self._application(environ, start_response)
        finally:
            if has_turn:
                self._turn.release()

    def _take(self) -> bool:
        while not (self._turn.locked() and time.monotonic() - self._taken > PATIENCE_SECONDS):
            if self._turn.acquire(timeout=PATIENCE_SECONDS):
                self._taken = time.monotonic()
                return True
        return False
