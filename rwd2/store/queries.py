"""A user's own SQL. SQLite itself decides, action by action, that it only reads."""

import re
import sqlite3
from collections.abc import Generator, Mapping, Sequence
from typing import Any, NamedTuple

from rwd2.errors import InputError
from rwd2.store.errors import primary_code

Parameters = Sequence[Any] | Mapping[str, Any]

_READING = {sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ, sqlite3.SQLITE_FUNCTION, sqlite3.SQLITE_RECURSIVE}
_REPORTS = {"table_info", "table_xinfo", "table_list", "index_list", "index_info", "foreign_key_list"}
_REPORTS |= {"integrity_check", "quick_check", "foreign_key_check"}
_VALUES = {"page_count", "page_size", "freelist_count", "journal_mode", "application_id", "user_version"}
_WRITE = re.compile(r"^(cannot modify |cannot VACUUM |not authorized)|may not be (modified|altered|indexed)$")


class QueryError(InputError):
    """A query that SQLite rejects. The message is SQLite's."""


class WriteRefusedError(QueryError):
    """A query that would do more than read."""


class Result(NamedTuple):
    """The names of the columns, and the rows, which are fetched as they are asked for."""

    columns: list[str]
    rows: Generator[tuple[Any, ...], None, None]


def _authorize(action: int, name: str | None, argument: str | None, *_: str | None) -> int:
    if action == sqlite3.SQLITE_PRAGMA:
        allowed = str(name).lower() in (_REPORTS | _VALUES if argument is None else _REPORTS)
    else:  # the first use of a table-valued function counts as an update of the schema
        allowed = action in _READING or (action, name) == (sqlite3.SQLITE_UPDATE, "sqlite_master")
    return sqlite3.SQLITE_OK if allowed else sqlite3.SQLITE_DENY


def _blame(error: Exception) -> Exception:
    """Return a QueryError if the query is at fault, and the error itself if the file is."""
    code = primary_code(error)
    if code in (sqlite3.SQLITE_AUTH, sqlite3.SQLITE_READONLY) or _WRITE.search(str(error)):
        return WriteRefusedError("The catalog is read-only, and this statement does more than read.")
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_FULL):
        return error
    return QueryError(str(error))


def _rows(cursor: sqlite3.Cursor) -> Generator[tuple[Any, ...], None, None]:
    try:
        while batch := cursor.fetchmany(1000):
            yield from batch
    except sqlite3.Error as error:
        raise _blame(error) from None


def run(driver: sqlite3.Connection, sql: str, parameters: Parameters) -> Result:
    """Run one statement. The connection must have `query_only` set, as a second line of defence."""
    driver.set_authorizer(_authorize)
    try:
        cursor = driver.execute(sql, parameters)
    except (sqlite3.Error, ValueError) as error:
        raise _blame(error) from None
    finally:
        driver.set_authorizer(None)
    return Result([column[0] for column in cursor.description or ()], _rows(cursor))
