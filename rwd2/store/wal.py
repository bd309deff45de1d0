"""Whether a `-wal` file belongs to the database beside it.

SQLite pairs the two by name alone, and would write one file's log into another that has taken its place. So
every commit leaves a *mark* in the header's `user_version`: half of the last mark, and a new random half. A
database belongs with a log if its mark is in the log, or is the one that the log's first mark follows.
The layouts are those of https://www.sqlite.org/fileformat2.html.
"""

import secrets
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from rwd2.errors import InputError
from rwd2.store.files import beside

_HALF_BITS = 15
_HALF = (1 << _HALF_BITS) - 1

_HEADER_BYTES, _LOG_HEADER_BYTES, _FRAME_HEADER_BYTES = 100, 32, 24
_VERSIONS, _MARK = slice(18, 20), slice(60, 64)  # in the database's header, which starts page 1
_PAGE_SIZE, _LOG_SALT = slice(8, 12), slice(16, 24)  # in the log's
_PAGE_NUMBER, _FRAME_SALT = slice(0, 4), slice(8, 16)  # in a frame's
_WAL_MODE = b"\2\2"


def next_mark(mark: int) -> int:
    return ((mark & _HALF) << _HALF_BITS) | secrets.randbits(_HALF_BITS)


class _Headers(NamedTuple):
    database: bytes
    log: bytes


def _headers(path: Path) -> _Headers:
    """Another process reads the database's, since closing it here would drop our SQLite locks on it."""
    with open(beside(path, "wal"), "rb") as log:
        head = subprocess.run(["head", "-c", str(_HEADER_BYTES), path.resolve()], capture_output=True)
        return _Headers(head.stdout, log.read(_LOG_HEADER_BYTES))


def _marks(path: Path, log_header: bytes) -> Iterator[int | None]:
    """Yield for each frame of the log its mark, or None if it is not of page 1."""
    with open(beside(path, "wal"), "rb", buffering=0) as log:
        log.seek(_LOG_HEADER_BYTES)
        while (frame := log.read(_FRAME_HEADER_BYTES + _HEADER_BYTES))[_FRAME_SALT] == log_header[_LOG_SALT]:
            is_first_page = int.from_bytes(frame[_PAGE_NUMBER]) == 1
            yield int.from_bytes(frame[_FRAME_HEADER_BYTES:][_MARK]) if is_first_page else None
            log.seek(int.from_bytes(log_header[_PAGE_SIZE]) - _HEADER_BYTES, 1)


def _belong_together(path: Path, headers: _Headers) -> bool:
    if len(headers.log) < _LOG_HEADER_BYTES:
        return True
    if headers.database[_VERSIONS] != _WAL_MODE:
        return False
    own, marks = int.from_bytes(headers.database[_MARK]), list(_marks(path, headers.log))
    first = next((mark for mark in marks[:-1] if mark is not None), None)  # the last frame may be torn
    return first is None or own in marks or (first >> _HALF_BITS) == (own & _HALF)


def has_frames(path: Path) -> bool:
    try:
        return beside(path, "wal").stat().st_size > _LOG_HEADER_BYTES
    except FileNotFoundError:
        return False


def is_foreign(path: Path) -> bool:
    """Return whether the log beside the file is another's. Workers may be writing meanwhile."""
    try:
        while has_frames(path) and not _belong_together(path, headers := _headers(path)):
            if _headers(path) == headers:  # so no checkpoint came between
                return True
    except (FileNotFoundError, PermissionError):  # it has just been folded in, or SQLite will refuse it
        pass
    return False


def require_own(path: Path) -> None:
    if is_foreign(path):
        log, index = beside(path, "wal"), beside(path, "shm")
        raise InputError(
            f"{log} is left from another file than the present {path}, and would corrupt it.",
            remedy=f"Keep it with that other file if you still have it, or else delete it and {index.name}.",
        )
