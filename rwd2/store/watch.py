"""Noticing that a file was moved, replaced or overwritten while a search writes to it."""

from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from rwd2.errors import UnfinishedError
from rwd2.store import wal
from rwd2.store.files import beside


class ReplacedError(UnfinishedError):
    @classmethod
    def at(cls, path: Path) -> "ReplacedError":
        return cls(
            f"{path} or its -wal file was replaced, moved or deleted while the search ran, so it stopped.",
            remedy="Whatever has that name now was left as it is.",
        )


class Stamp(NamedTuple):
    """What changes when a file does. The inode is None if there is no file."""

    inode: int | None = None
    size: int = 0
    modified: int = 0

    @classmethod
    def of(cls, path: Path) -> "Stamp":
        with suppress(FileNotFoundError, NotADirectoryError):
            status = path.stat()
            return cls(status.st_ino, status.st_size, status.st_mtime_ns)
        return cls()


class Watch:
    """Remembers which file and which log a connection has. A check costs two `stat` calls as a rule."""

    def __init__(self, path: Path) -> None:
        self._path, self._file, self._log = path, path.resolve(), beside(path, "wal")
        self._stamp = Stamp.of(self._file)
        if self._stamp.size:  # beside an empty file SQLite discards a log
            wal.require_own(path)
        self._log_inode: int | None = None

    def check(self) -> None:
        """Raise if writing could harm another file, or be lost."""
        stamp = Stamp.of(self._file)
        moved = self._stamp.inode not in (None, stamp.inode)
        lost_log = self._log_inode is not None and self._log_inode != Stamp.of(self._log).inode
        if moved or lost_log or (stamp != self._stamp and wal.is_foreign(self._file)):
            raise ReplacedError.at(self._path)
        self._stamp = stamp

    def note_log(self) -> None:
        """Call this with the connection open. While a connection has a log, SQLite never removes that."""
        if self._log_inode is None and (log := Stamp.of(self._log)).size:
            self._log_inode = log.inode

    def forget_log(self) -> None:
        self._log_inode = None

    def discard_log_if_overwritten(self) -> None:
        """Empty the log of a file that is no more, or SQLite would fold it into the new contents.

        Its name goes first, since that tells the other processes why they can no longer read it.
        """
        if Stamp.of(self._file).inode == self._stamp.inode and wal.is_foreign(self._file):
            with self._log.open("r+b") as log:
                self._log.unlink()
                log.truncate()
            beside(self._file, "shm").unlink(missing_ok=True)

    def clear_away_log(self) -> None:
        """Leave nothing that another file of this name would take for its own."""
        log = Stamp.of(self._log)
        if log.inode is not None and (log.inode == self._log_inode or wal.is_foreign(self._file)):
            self._log.replace(beside(self._file, "wal-orphan")) if log.size else self._log.unlink()
            beside(self._file, "shm").unlink(missing_ok=True)
