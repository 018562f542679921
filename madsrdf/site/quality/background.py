"""A server's check of a large site, in a process of its own so that no request waits for it."""

import os
import subprocess
import sys
import threading
import time
from pathlib import Path

from madsrdf.errors import MadsrdfError
from madsrdf.site.catalogue.database import DatabaseError
from madsrdf.site.quality import keeping
from madsrdf.site.summary import Reporter

SECONDS_BETWEEN_STARTS = 60


class BackgroundCheck:
    """Starts the process when asked, and knows how far it has come."""

    def __init__(self, directory: Path) -> None:
        self._directory = directory
        self._lock = threading.Lock()
        self._next_start = 0.0
        self.percent: int | None = None
        """None while the process is not running."""
        self.has_failed = False

    def start(self) -> None:
        with self._lock:
            if self.percent is None and time.monotonic() >= self._next_start:
                self.percent, self._next_start = 0, time.monotonic() + SECONDS_BETWEEN_STARTS
                threading.Thread(target=self._run, daemon=True).start()

    def _run(self) -> None:
        command = [sys.executable, "-P", "-m", __name__, str(self._directory)]
        try:
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
                for line in process.stdout or ():
                    self.percent = int(line)
                self.has_failed = process.wait() != 0
        except OSError:
            self.has_failed = True
        finally:
            self.percent = None


class _Percentages(Reporter):
    """Tells the server how much of the check is done."""

    _total = _done = 0

    def stage(self, name: str, total: int | None) -> None:
        self._total, self._done = total or 0, 0

    def advance(self, amount: int) -> None:
        self._done += amount
        print(100 * self._done // max(self._total, 1), flush=True)


def _end_with_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _main(directory: Path) -> None:
    threading.Thread(target=_end_with_server, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        keeping.update(directory, _Percentages(), may_take_long=True)
    except (DatabaseError, OSError, MadsrdfError) as error:
        sys.exit(keeping.trouble(directory, error))
    except KeyboardInterrupt:
        sys.exit(1)


if __name__ == "__main__":
    _main(Path(sys.argv[1]))
