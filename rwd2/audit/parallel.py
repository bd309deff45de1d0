"""Running the pieces of a check on all cores.

Helpers are fresh interpreters that talk through pipes. So the caller is never forked and needs no main guard,
nauty never meets a second thread, and nothing is left behind however the caller ends.
"""

import os
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeAlias, TypeVar

import cloudpickle

from rwd2.errors import Setting, UnfinishedError

Piece = TypeVar("Piece")
Result = TypeVar("Result")
Progress: TypeAlias = Callable[[str, int, int], None]
"""Gets the name of a step, how many of its pieces are done, and how many it has."""

_SECONDS_ALONE = 3.0
"""About twice what a helper takes to start."""
_START = f"import sys; sys.path[:] = sys.argv[2:]; import {__name__} as me; me.serve(int(sys.argv[1]))"


def serve(descriptor: int) -> None:
    """Be a helper, until the caller's end of standard input closes."""
    threading.Thread(target=lambda: os._exit(len(os.read(0, 1))), daemon=True).start()
    with Connection(descriptor) as pipe:
        while True:
            try:
                function, piece = pipe.recv()
                pipe.send((function(piece), None))
            except (EOFError, ConnectionError):
                return
            except Exception as error:
                pipe.send_bytes(cloudpickle.dumps((None, error)))


def _can_travel(function: object) -> bool:
    try:
        return bool(cloudpickle.dumps(function))
    except Exception:  # a user's class may hold anything, such as an open file
        return False


class Crew(ExitStack):
    """Up to `jobs` helpers, each started when it is first needed."""

    def __init__(self, jobs: int, progress: Progress | None) -> None:
        super().__init__()
        self._jobs, self._progress = jobs, progress or (lambda *_: None)
        self._threads, self._own = ThreadPoolExecutor(jobs), threading.local()
        self._start = time.monotonic()
        self.callback(self._threads.shutdown, cancel_futures=True)

    def _ask(self, request: bytes) -> Any:
        if not hasattr(self._own, "pipe"):
            self._own.pipe, theirs = Pipe()
            with theirs:
                command = [sys.executable, "-c", _START, str(theirs.fileno()), *sys.path]
                helper = subprocess.Popen(
                    command, stdin=subprocess.PIPE, pass_fds=[theirs.fileno()], start_new_session=True
                )
            self.enter_context(helper)
            self.callback(helper.kill)
        try:
            self._own.pipe.send_bytes(request)
            result, error = self._own.pipe.recv()
        except (EOFError, OSError):
            raise UnfinishedError(
                "A process was killed, perhaps for want of memory.",
                remedy=("Try fewer ", Setting("jobs"), "."),
            ) from None
        if error:
            raise error
        return result

    def _results(self, function: Callable[[Piece], Result], pieces: Iterable[Piece]) -> Iterator[Result]:
        waiting: deque[Future[Result]] = deque()
        alone = self._jobs == 1 or not _can_travel(function)
        for i, piece in enumerate(pieces):
            if alone or not i or time.monotonic() < self._start + _SECONDS_ALONE:
                yield function(piece)  # the first piece compiles the kernels, once for all
                continue
            waiting.append(self._threads.submit(self._ask, cloudpickle.dumps((function, piece))))
            if len(waiting) > 2 * self._jobs:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)

    def map(
        self, label: str, function: Callable[[Piece], Result], pieces: Iterable[Piece], total: int
    ) -> Iterator[Result]:
        """Yield the result of `function` on each of `total` pieces, in order. Few are held at a time."""
        for done, result in enumerate(self._results(function, pieces), 1):
            self._progress(label, done, total)
            yield result
