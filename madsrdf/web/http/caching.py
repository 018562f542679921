"""Answering from memory a request for a document that was made before, while the site has not changed."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.http import parse_etags

MAX_BYTES = 32 * 2**20
_OVERHEAD = 1500

Headers = list[tuple[str, str]]


class Kept(NamedTuple):
    """An answer, and the state of the site that it was made from."""

    generation: str
    etag: str
    headers: Headers
    body: bytes


class DocumentCache:
    """Stands before the app, and answers from memory what it can."""

    def __init__(self, application: WSGIApplication, generation: Callable[[], str]) -> None:
        self._application = application
        self._generation = generation
        self._kept: OrderedDict[tuple[str, str], Kept] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        kept = self._kept.get(_key(environ)) if environ["REQUEST_METHOD"] in ("GET", "HEAD") else None
        if kept is None or "HTTP_IF_MATCH" in environ or kept.generation != self._generation():
            return self._application(environ, start_response)
        if (known := environ.get("HTTP_IF_NONE_MATCH")) and parse_etags(known).contains_weak(kept.etag.strip('"')):
            start_response(
                "304 NOT MODIFIED",
                [header for header in kept.headers if header[0] not in ("Content-Type", "Content-Length")],
            )
            return []
        start_response("200 OK", list(kept.headers))
        return [kept.body] if environ["REQUEST_METHOD"] == "GET" else []

    def keep(self, environ: WSGIEnvironment, kept: Kept) -> None:
        """Only for an answer that is the same for every client. When full, the oldest go first."""
        with self._lock:
            if replaced := self._kept.pop(_key(environ), None):
                self._bytes -= len(replaced.body) + _OVERHEAD
            self._kept[_key(environ)] = kept
            self._bytes += len(kept.body) + _OVERHEAD
            while self._bytes > MAX_BYTES:
                self._bytes -= len(self._kept.popitem(last=False)[1].body) + _OVERHEAD


def _key(environ: WSGIEnvironment) -> tuple[str, str]:
    return environ.get("SCRIPT_NAME", ""), environ["PATH_INFO"]
