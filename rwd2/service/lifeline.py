"""What ties a process to the living: a heartbeat for others to watch, and an end when its parent dies."""

import ctypes
import os
import signal
import sys
import threading
from contextlib import suppress

from rwd2.store.locks import Locks

BEAT_SECONDS = 0.25
_PR_SET_PDEATHSIG = 1


class Heartbeat:
    """Holds a worker's life lock, and touches it from a thread. With a parent, it exits if that has died."""

    def __init__(self, locks: Locks, worker: int, parent: int | None = None) -> None:
        if parent is not None and sys.platform == "linux":  # this reaches even a stopped process
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        self._parent = parent
        self._lock = locks.hold_life_lock(worker)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._beat, daemon=True)
        self._thread.start()

    def _beat(self) -> None:
        beats = 0
        while not self._stopping.is_set():
            if self._parent is not None and os.getppid() != self._parent:
                os._exit(1)
            beats += 1
            with suppress(OSError):  # a missed beat costs only time
                os.utime(self._lock, (beats, beats))
            self._stopping.wait(BEAT_SECONDS)

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()
        os.close(self._lock)
