"""Ctrl-C and SIGTERM. Since a search survives any kill, stopping need only be quick and tidy."""

import os
import signal
import sys
from contextlib import suppress
from typing import Any, NoReturn, Self

from rwd2.errors import UnfinishedError

STOP_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGHUP
_GRACE_SECONDS = 2.5
_MESSAGE = "Stopped. Finished work is saved: run the same `rwd2 work` command to go on."


class Stop:
    """Handles the signals while it is entered, in the main thread.

    Until `defer` is called a signal ends the process at once: an exception would be lost inside the compiler.
    After that it is noted for `check`, and the process ends anyway if tidying up takes too long.
    """

    def __init__(self) -> None:
        self._deferred = False
        self._requested = False
        self._handlers: dict[int, Any] = {}

    def __enter__(self) -> Self:
        for number in STOP_SIGNALS:
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # respect nohup
                self._handlers[number] = signal.signal(number, self._on_signal)
        return self

    def __exit__(self, *_: object) -> None:
        if not self._requested:  # otherwise the process is ending, and the deadline stands
            for number, handler in self._handlers.items():
                signal.signal(number, handler)

    def defer(self) -> None:
        self._deferred = True

    def check(self) -> None:
        """Raise if a signal has come."""
        if self._requested:
            raise UnfinishedError(_MESSAGE)

    def _on_signal(self, *_: object) -> None:
        if not self._deferred:
            _exit_now()
        if not self._requested:
            self._requested = True
            signal.signal(signal.SIGALRM, _exit_now)
            signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS)


def _exit_now(*_: object) -> NoReturn:
    with suppress(OSError):
        os.write(sys.stderr.fileno(), f"\nrwd2: {_MESSAGE}\n".encode())
    os._exit(UnfinishedError.exit_status)
