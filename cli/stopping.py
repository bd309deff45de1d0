"""Ctrl-C and its kin."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

from rwd2.errors import Rwd2Error


@contextmanager
def stopping_with(error: Rwd2Error) -> Iterator[None]:
    """Turn Ctrl-C, SIGTERM and SIGHUP into this error."""
    numbers = [signal.SIGINT, signal.SIGTERM]
    numbers += [signal.SIGHUP] * (signal.getsignal(signal.SIGHUP) != signal.SIG_IGN)  # respect nohup
    handlers = {number: signal.signal(number, signal.default_int_handler) for number in numbers}
    try:
        yield
    except KeyboardInterrupt:
        raise error from None
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
