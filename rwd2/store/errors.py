"""SQLite's and the system's errors, put in the user's terms."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from rwd2.errors import Action, InputError, Rwd2Error, UnfinishedError


class StorageError(UnfinishedError):
    """The disk is full or failing. No chunk is to blame, so the run stops."""


class DamagedError(InputError):
    """The file is an rwd2 database, but it is not as rwd2 left it."""

    @classmethod
    def because(cls, reason: str) -> "DamagedError":
        return cls(
            f"{reason}.",
            remedy=("Restore a copy, or start again in a new file with ", Action("init-db"), "."),
        )


def primary_code(error: BaseException | None) -> int:
    """Return SQLite's primary result code for an error, or 0 if it has none."""
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def read_only(path: Path) -> InputError:
    return InputError(f"{path} or its folder is read-only. Make both writable, or work on a copy elsewhere.")


def explain(path: Path, error: BaseException | None) -> Rwd2Error | None:
    """Return what to tell the user, if the error comes from the file or the disk."""
    code, number = primary_code(error), getattr(error, "errno", None)
    go_on = "then try again: no finished work is lost."
    if code == sqlite3.SQLITE_FULL or number in (errno.ENOSPC, errno.EDQUOT):
        return StorageError(f"The disk that holds {path} is full. Make room, {go_on}")
    if code == sqlite3.SQLITE_IOERR:
        return StorageError(
            f"The disk that holds {path} is full, over a quota or failing ({error}). See to it, {go_on}"
        )
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return DamagedError.because(f"{path} is truncated or damaged ({error})")
    if getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_READONLY_ROLLBACK:
        remedy = "Open it once where it and its -journal file may be written."
        return InputError(f"A write to {path} was cut short, and has to be undone.", remedy=remedy)
    if code == sqlite3.SQLITE_READONLY or number == errno.EROFS:
        return read_only(path)
    if code == sqlite3.SQLITE_CANTOPEN:
        return InputError(f"{path} cannot be opened. Check its permissions, and that its disk has room.")
    if code == sqlite3.SQLITE_ERROR and str(error).startswith(("no such table", "no such column")):
        return DamagedError.because(f"{path} has been altered ({error})")
    return None


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn the SQLite errors that `explain` knows into rwd2's own."""
    try:
        yield
    except (sqlite3.Error, DBAPIError) as error:
        raise explain(path, error.orig if isinstance(error, DBAPIError) else error) or error from None
