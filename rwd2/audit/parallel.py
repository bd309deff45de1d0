"""Running the pieces of a check on all cores, with a progress bar."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, TypeVar

from tqdm import tqdm

from rwd2.errors import UnfinishedError

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_SECONDS_ALONE = 0.2
_SECONDS_BETWEEN_LINES = 20
_BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed}, {remaining} left"

_inherited: dict[str, Any] = {}


class _Bar(tqdm):  # type: ignore[type-arg]
    monitor_interval = 0  # no thread, as the process forks


def _start_worker(function: Callable[[Any], Any], pieces: Sequence[Any]) -> None:
    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    _inherited.update(function=function, pieces=pieces)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=exit_with_parent, daemon=True).start()


def _do_piece(index: int) -> Any:
    return _inherited["function"](_inherited["pieces"][index])


def _results(function: Callable[[Piece], Result], pieces: Sequence[Piece], jobs: int) -> Iterator[Result]:
    """Start alone, which loads the kernels once and finishes a small job. Then fork for the rest."""
    start, done = time.monotonic(), 0
    while done < len(pieces):
        if done and min(jobs, len(pieces) - done) > 1 and time.monotonic() > start + _SECONDS_ALONE:
            break
        yield function(pieces[done])
        done += 1
    else:
        return
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(min(jobs, len(pieces) - done), context, _start_worker, (function, pieces))
    try:
        yield from pool.map(_do_piece, range(done, len(pieces)))
    except BrokenProcessPool:
        raise UnfinishedError("A process was killed, perhaps for want of memory. Try fewer --jobs.") from None
    finally:
        pool.shutdown(cancel_futures=True)


def run(label: str, function: Callable[[Piece], Result], pieces: Sequence[Piece], jobs: int) -> list[Result]:
    """Return the result of `function` on each piece.

    Workers inherit the function and the pieces by forking, so neither need be picklable. They also inherit
    the open catalog, which `function` must not use: they never touch it, and exit without closing it.
    """
    results = []
    last_line = time.monotonic()
    on_terminal = sys.stderr.isatty()
    with _Bar(
        desc=label, total=len(pieces), leave=False, disable=not on_terminal, delay=0.5, bar_format=_BAR
    ) as bar:
        for result in _results(function, pieces, jobs):
            results.append(result)
            bar.update()
            if not on_terminal and time.monotonic() > last_line + _SECONDS_BETWEEN_LINES:
                logging.getLogger("rwd2").info("%s: %d%%", label, 100 * len(results) // len(pieces))
                last_line = time.monotonic()
    return results
