"""File locks, which the system releases the moment that their holder dies.

They live in a folder beside the database while it is in use. The *write lock* is held around every write
transaction with its checkpoint, as most Pythons link an SQLite in which the two can race. Each worker holds a
*life lock*, so others can tell at once that it is dead, and touches it now and then to show that it is awake.
"""

import fcntl
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rwd2.errors import InputError
from rwd2.store.errors import explain
from rwd2.store.files import beside

OnWait = Callable[[float], None]
"""Called again and again while a lock is taken, with the seconds waited. It may raise to give up."""


def _try_lock(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


class Locks:
    """The locks of one database."""

    def __init__(self, database: Path) -> None:
        self._database = database
        self._folder = beside(database, "locks")

    def _acquire(self, name: str, on_wait: OnWait | None) -> int:
        """Return a descriptor that holds the lock. Start again if `tidy` removes the file meanwhile."""
        start = time.monotonic()
        while True:
            try:
                with suppress(FileExistsError):
                    self._folder.mkdir()
                descriptor = os.open(self._folder / name, os.O_RDWR | os.O_CREAT, 0o666)
            except OSError as error:
                gone = isinstance(error, FileNotFoundError) and not self._folder.is_symlink()
                if gone and self._folder.parent.is_dir():
                    continue
                raise explain(self._database, error) or InputError(
                    f"The locks in {self._folder} cannot be made: {error.strerror}. Move that out of the way."
                ) from None
            try:
                if on_wait is None:
                    fcntl.flock(descriptor, fcntl.LOCK_EX)
                while on_wait and not _try_lock(descriptor, fcntl.LOCK_EX):
                    on_wait(time.monotonic() - start)
                    time.sleep(0.001 if time.monotonic() < start + 1 else 0.02)
            except BaseException:
                os.close(descriptor)
                raise
            if os.fstat(descriptor).st_nlink:
                return descriptor
            os.close(descriptor)

    @contextmanager
    def write_lock(self, on_wait: OnWait | None) -> Iterator[None]:
        descriptor = self._acquire("write", on_wait)
        try:
            with suppress(OSError):
                os.pwrite(descriptor, os.getpid().to_bytes(8), 0)
            yield
        finally:
            os.close(descriptor)

    def writer(self) -> int | None:
        """Return the pid of the process that holds the write lock, if one does."""
        with suppress(OSError), open(self._folder / "write", "rb") as lock:
            if not _try_lock(lock.fileno(), fcntl.LOCK_SH):
                return int.from_bytes(lock.read(8))
        return None

    def hold_life_lock(self, worker: int) -> int:
        """Take the worker's lock. It lasts until the descriptor returned is closed."""
        return self._acquire(f"worker-{worker}", None)

    def pulse(self, worker: int) -> int | None:
        """Return None if the worker is dead, or else a number that changes as long as it is awake."""
        try:
            descriptor = os.open(self._folder / f"worker-{worker}", os.O_RDONLY)
        except OSError:
            return None
        try:
            return None if _try_lock(descriptor, fcntl.LOCK_SH) else os.fstat(descriptor).st_mtime_ns
        finally:
            os.close(descriptor)

    def tidy(self) -> None:
        """Remove the locks that nobody holds, and the folder if that empties it."""
        with suppress(OSError):
            for file in [*self._folder.glob("worker-*"), *self._folder.glob("write")]:
                with suppress(FileNotFoundError), open(file) as lock:
                    if _try_lock(lock.fileno(), fcntl.LOCK_EX) and os.fstat(lock.fileno()).st_nlink:
                        file.unlink()
            self._folder.rmdir()
