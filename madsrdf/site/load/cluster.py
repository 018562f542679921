"""A Dask cluster as an executor. The scheduler runs a batch again when the worker that had it dies."""

import logging
import socket
from collections.abc import Callable
from concurrent.futures import Executor, Future
from importlib.metadata import version
from typing import Any, TypeVar

from madsrdf.errors import MadsrdfError

Result = TypeVar("Result")

_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 60


class Cluster(Executor):
    """A client of a Dask scheduler, in the place of a pool of processes."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
            from distributed.comm.addressing import get_address_host_port
        except ImportError:
            raise MadsrdfError('--scheduler needs an extra: pip install ".[dask]"') from None
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = address
        try:
            # A client that fails to connect is slow to give up, and prints a traceback as it is collected.
            socket.create_connection(get_address_host_port(address), _SECONDS_TO_CONNECT).close()
            self._client: Any = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
        except (OSError, ValueError) as error:
            raise MadsrdfError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            self._check_workers()
        except BaseException:
            self._client.close()
            raise
        self.threads: int = sum(self._client.nthreads().values())

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        except TimeoutError:
            raise MadsrdfError(f"the Dask scheduler at {self._address} has no workers") from None
        # Another release may map differently, and the output would then depend on who converted what.
        for worker, found in self._client.run(version, "madsrdf", on_error="return").items():
            if isinstance(found, ImportError) or (isinstance(found, str) and found != version("madsrdf")):
                raise MadsrdfError(f"the Dask worker at {worker} must have madsrdf {version('madsrdf')} installed")

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **_: Any) -> Future[Result]:
        outcome: Future[Result] = Future()

        def finish(task: Any) -> None:
            try:
                outcome.set_result(task.result())
            except BaseException as error:
                outcome.set_exception(MadsrdfError(f"the Dask cluster at {self._address} failed: {error!r}"))

        self._client.submit(_Call(function, arguments), pure=False).add_done_callback(finish)
        return outcome

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._client.close()


class _Call:
    """Dask searches a task's arguments for other tasks, item by item. It does not look in here."""

    def __init__(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        self._function, self._arguments = function, arguments

    def __call__(self) -> Any:
        return self._function(*self._arguments)
