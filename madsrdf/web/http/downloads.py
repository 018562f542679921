"""The limit on downloads that run at once."""

import threading
import weakref
from collections.abc import Iterable, Iterator

from werkzeug.exceptions import ServiceUnavailable

MAX_DOWNLOADS = 16

_DOWNLOADS = threading.Semaphore(MAX_DOWNLOADS)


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
