"""The limits on wrong passwords."""

import threading
import time
from collections import deque
from typing import NamedTuple

FAILURES_PER_ADDRESS, FAILURES_PER_NAME, FAILURES_IN_ALL, FAILURE_SECONDS = 5, 10, 50, 300


class _Failure(NamedTuple):
    """When a wrong password came, from where, and for which name."""

    time: float
    address: str
    name: str


class Throttle:
    """An attempt counts as failed from its start, so that attempts made at once are throttled too."""

    def __init__(self) -> None:
        self._failures: deque[_Failure] = deque()
        self._lock = threading.Lock()

    def attempt(self, address: str, name: str = "") -> bool:
        """A name counts whether or not anyone has it. The shared password, which everyone needs, has no name."""
        with self._lock:
            failures = self._failures
            while failures and time.monotonic() - failures[0].time > FAILURE_SECONDS:
                failures.popleft()
            if (
                sum(failure.address == address for failure in failures) >= FAILURES_PER_ADDRESS
                or (name and sum(failure.name == name for failure in failures) >= FAILURES_PER_NAME)
                or len(failures) >= FAILURES_IN_ALL
            ):
                return False
            failures.append(_Failure(time.monotonic(), address, name))
            return True

    def forgive(self, address: str, name: str = "") -> None:
        """Only for that name, or one editor could guess at another's password between sign-ins of their own."""
        with self._lock:
            self._failures = deque(one for one in self._failures if (one.address, one.name) != (address, name))
