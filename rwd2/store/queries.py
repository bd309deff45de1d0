"""A user's own SQL. SQLite itself decides, action by action, that it only reads."""

import os
import re
import sqlite3
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from inspect import signature
from typing import Any, NamedTuple

from rwd2.errors import InputError, at
from rwd2.store.errors import StorageError, primary_code

Parameters = Sequence[Any] | Mapping[str, Any]
Functions = Mapping[str, Callable[..., Any]]
"""Functions that a query may call, by name."""

_READING = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_REPORTS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "index_xinfo"}
_REPORTS |= {"foreign_key_list", "integrity_check", "quick_check", "foreign_key_check"}
"""The pragmas whose argument says what to report. Any other's argument is a value to set."""
_ACTING = {"incremental_vacuum", "optimize", "shrink_memory", "wal_checkpoint"}
"""The pragmas that do something even without an argument."""
_WRITING = re.compile(r"\s*(alter|create|delete|drop|insert|replace|update|vacuum)\b", re.IGNORECASE)
"""SQLite rejects some of these, such as a write to a view, before it asks the authorizer."""
_STEPS_BETWEEN_SIGNALS = 100_000


class QueryError(InputError):
    """A query that SQLite rejects. The message is SQLite's."""


class WriteRefusedError(QueryError):
    """A query that would do more than read."""


class Result(NamedTuple):
    """The names of the columns, and the rows, which are fetched as they are asked for."""

    columns: list[str]
    rows: Generator[tuple[Any, ...], None, None]

    def records(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.columns, row, strict=True)) for row in self.rows)


def _authorize(action: int, name: str | None, argument: str | None, *_: str | None) -> int:
    if action == sqlite3.SQLITE_PRAGMA:
        allowed = str(name).lower() not in _ACTING if argument is None else str(name).lower() in _REPORTS
    else:  # the first use of a table-valued function counts as an update of the schema
        allowed = action in _READING or (action, name) == (sqlite3.SQLITE_UPDATE, "sqlite_master")
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


@contextmanager
def blamed(driver: sqlite3.Connection, sql: str = "", raised: Sequence[BaseException] = ()) -> Iterator[None]:
    """Raise a QueryError where the query is at fault and not the file, and let Ctrl-C stop it.

    Python handles a signal only while it runs Python code, so SQLite is made to call some now and then.
    sqlite3 swallows the KeyboardInterrupt raised there, and reports the query as interrupted. It swallows
    what a function raises too, so that is kept in `raised`.
    """
    driver.set_progress_handler(lambda: None, _STEPS_BETWEEN_SIGNALS)
    try:
        yield
    except (sqlite3.Error, UnicodeError) as error:
        if raised:
            raise raised[0] from None
        code = primary_code(error)
        if code == sqlite3.SQLITE_INTERRUPT:
            raise KeyboardInterrupt from None
        if code == sqlite3.SQLITE_FULL or getattr(error, "sqlite_errorcode", 0) == sqlite3.SQLITE_IOERR_WRITE:
            raise _no_room() from None
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_IOERR):
            raise
        if code in (sqlite3.SQLITE_AUTH, sqlite3.SQLITE_READONLY) or _WRITING.match(sql):
            raise WriteRefusedError("The catalog is read-only, and this does more than read.") from None
        raise QueryError(str(error)) from None
    finally:
        driver.set_progress_handler(None, 0)


def _no_room() -> StorageError:
    """A reader writes only to SQLite's temporary folder, which is the first of these that it can."""
    choices = [os.environ.get("SQLITE_TMPDIR"), os.environ.get("TMPDIR"), "/var/tmp", "/usr/tmp", "/tmp"]
    folder = next(
        (each for each in choices if each and os.path.isdir(each) and os.access(each, os.W_OK)), "."
    )
    return StorageError(
        f"The temporary folder {folder} has no room for this work.",
        remedy="Set SQLITE_TMPDIR to one that has.",
    )


def _rows(cursor: sqlite3.Cursor, raised: list[BaseException]) -> Generator[tuple[Any, ...], None, None]:
    while True:
        with blamed(cursor.connection, raised=raised):
            batch = cursor.fetchmany(1000)
        if not batch:
            return
        yield from batch


def _call(name: str, function: Callable[..., Any], raised: list[BaseException], *values: Any) -> Any:
    try:
        with at(f"{name}({', '.join(map(repr, values))[:80]})"):
            return None if None in values else function(*values)
    except BaseException as error:
        raised.append(error)
        raise


def run(
    driver: sqlite3.Connection, sql: str, parameters: Parameters, functions: Functions | None = None
) -> Result:
    """Run one statement. The connection must have `query_only` set, as a second line of defence."""
    raised: list[BaseException] = []
    for name, function in (functions or {}).items():
        count = len(signature(function).parameters)
        driver.create_function(name, count, partial(_call, name, function, raised), deterministic=True)
    driver.set_authorizer(_authorize)
    try:
        with blamed(driver, sql, raised):
            cursor = driver.execute(sql, parameters)
    finally:
        driver.set_authorizer(None)
    return Result([column[0] for column in cursor.description or ()], _rows(cursor, raised))
