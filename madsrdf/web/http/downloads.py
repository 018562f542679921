"""Downloads: the limit on those that run at once, and the conditions on which one is resumed."""

import threading
import weakref
from collections.abc import Iterable, Iterator

from werkzeug.exceptions import PreconditionFailed, ServiceUnavailable
from werkzeug.wrappers import Request

MAX_DOWNLOADS = 16

_DOWNLOADS = threading.Semaphore(MAX_DOWNLOADS)


def check_preconditions(request: Request, etag: str, modified: float) -> None:
    """As RFC 9110, 13.2.2 orders them. Werkzeug answers a range before it looks at them."""
    if "If-Match" in request.headers:
        holds = request.if_match.contains(etag)
    else:
        holds = not request.if_unmodified_since or int(modified) <= request.if_unmodified_since.timestamp()
    if not holds:
        raise PreconditionFailed("The dump has changed since; download it again from its beginning.")


class Download:
    """One of the places for downloads, each of which holds a thread of the server while it lasts."""

    def __init__(self) -> None:
        if not _DOWNLOADS.acquire(blocking=False):
            message = f"{MAX_DOWNLOADS} downloads are running, which is the limit; try again later."
            raise ServiceUnavailable(message, retry_after=60)
        self._release = weakref.finalize(self, _DOWNLOADS.release)
        self._is_sending = False

    def __enter__(self) -> "Download":
        return self

    def __exit__(self, *_: object) -> None:
        if not self._is_sending:
            self._release()

    def sending(self, blocks: Iterable[bytes]) -> Iterator[bytes]:
        def send() -> Iterator[bytes]:
            try:
                yield from blocks
            finally:
                self._release()

        self._is_sending = True
        return send()
