"""The limit on wrong passwords."""

import threading
import time
from collections import deque

FAILURES_PER_ADDRESS, FAILURES_IN_ALL, FAILURE_SECONDS = 5, 50, 300


class Throttle:
    """An attempt counts as failed from its start, so that attempts made at once are throttled too."""

    def __init__(self) -> None:
        self._failures: deque[tuple[float, str]] = deque()
        self._lock = threading.Lock()

    def attempt(self, address: str) -> bool:
        with self._lock:
            while self._failures and time.monotonic() - self._failures[0][0] > FAILURE_SECONDS:
                self._failures.popleft()
            own = sum(failed == address for _, failed in self._failures)
            if own >= FAILURES_PER_ADDRESS or len(self._failures) >= FAILURES_IN_ALL:
                return False
            self._failures.append((time.monotonic(), address))
            return True

    def forgive(self, address: str) -> None:
        with self._lock:
            self._failures = deque(failure for failure in self._failures if failure[1] != address)
