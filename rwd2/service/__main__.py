"""The supervisor's process, which `launch` starts. It reads an order from a pipe, and answers there.

SIGTERM asks it to tidy up and end. Since a search survives any kill, that need only be quick.
"""

import gc
import logging
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from rwd2.service.lifeline import die_with_parent, portable
from rwd2.service.supervisor import supervise


class _Forwarding(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            caller.send((record.levelno, record.getMessage() if record.args else record.msg))


gc.set_threshold(50_000)  # numba makes very many objects as it loads and compiles
caller = Connection(int(sys.argv[1]))
die_with_parent(signal.SIGTERM)
logging.getLogger("rwd2").addHandler(_Forwarding())
logging.getLogger("rwd2").setLevel(logging.INFO)
logging.getLogger("rwd2").propagate = False
try:
    try:
        supervise(caller.recv(), caller.send)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # it is ending anyway
except (KeyboardInterrupt, EOFError, ConnectionError):  # it was told to stop, or the caller has gone
    sys.exit(128 + signal.SIGTERM)
except Exception as error:
    with suppress(OSError):
        caller.send(portable(error))
gc.freeze()  # or the collector would walk all that numba has loaded, for nothing
