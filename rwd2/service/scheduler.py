"""The calls that rwd2 makes to Dask, each with a time limit and a plain error."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from rwd2.errors import InputError, Setting, UnfinishedError
from rwd2.service.lifeline import GO_ON

NOT_YET = object()
"""What `fetch` gives when a result has just been lost with its worker, or is slow to come."""

_CONNECT_SECONDS = 4
_FETCH_SECONDS = 2
_ANSWER_SECONDS = 15


def _silence_dask() -> None:
    """Its warnings and tracebacks add nothing to our messages."""
    for name in "distributed", "distributed.client", "tornado", "asyncio":
        logging.getLogger(name).handlers = [logging.NullHandler()]
        logging.getLogger(name).propagate = False
    warnings.filterwarnings("ignore", "coroutine .* was never awaited")


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(Setting("scheduler"), " needs Dask: pip install 'rwd2[cluster]'") from None
    if not address.strip():
        raise InputError(
            Setting("scheduler"), " is empty.", remedy="Give an address such as tcp://HOST:8786."
        )
    _silence_dask()
    # Dask's own finaliser stalls, and prints a traceback, on a client that never connected.
    client_type = type("Client", (distributed.Client,), {"__del__": lambda _: None})
    try:
        return client_type(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise UnfinishedError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, or check the address."
        ) from None
    except Exception as error:  # a malformed address, or TLS that is not set up
        raise InputError("Cannot use ", Setting("scheduler", address), f": {error}") from None


class Scheduler:
    """A connection to a Dask scheduler. Dask forgets a task when the last reference to its future goes."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._client = _connect(address)
        self._news = threading.Event()
        self._submitted = 0

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # Dask has no one type for this, and a closed client raises a bare Exception
            raise UnfinishedError(
                f"The Dask scheduler at {self.address} has stopped answering, so start it again.",
                remedy=GO_ON,
            ) from None

    def worker_names(self) -> dict[str, str]:
        """Return what to call each worker, by address."""
        with self._talking():
            if self._client.status != "running":
                raise ConnectionError
            identity = self._client.scheduler.identity
            answer = self._client.sync(identity, n_workers=-1, callback_timeout=_ANSWER_SECONDS)
        names = {address: worker["name"] for address, worker in answer["workers"].items()}
        return {at: at if name == at else f"{name} at {at}" for at, name in names.items()}

    def submit(self, worker: str, function: Callable[..., Any], *arguments: Any) -> Any:
        """Return the future of a call on one worker, which takes its calls in order."""
        self._submitted += 1
        with self._talking():
            future = self._client.submit(
                function, *arguments, workers=[worker], pure=False, priority=-self._submitted
            )
            future.add_done_callback(lambda _: self._news.set())
        return future

    def wait(self, timeout: float) -> None:
        """Wait until some future is done, or for this long."""
        self._news.wait(timeout)
        self._news.clear()

    def fetch(self, future: Any) -> Any:
        """Return the result of a future that is done, the exception that it raised, or NOT_YET."""
        with self._talking():
            try:
                if future.status == "error":
                    return future.exception(_FETCH_SECONDS)
                return future.result(_FETCH_SECONDS)
            except TimeoutError:
                return NOT_YET

    def close(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=2)
