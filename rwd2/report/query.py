"""A user's SQL as lines of text. The store sees to it that a query only reads."""

import logging
from collections.abc import Generator, Iterator
from contextlib import contextmanager

from rwd2.errors import InputError
from rwd2.report.export_options import QueryFormat
from rwd2.report.export_tables import WRITERS
from rwd2.store.catalog import Catalog
from rwd2.store.connection import driver_of
from rwd2.store.queries import QueryError, WriteRefusedError

_STEPS_BETWEEN_SIGNALS = 100_000


def query_lines(catalog: Catalog, sql: str, format: QueryFormat = "table") -> Generator[str, None, None]:
    """Yield the result of one statement. A mistake raises InputError with SQLite's message and the views."""
    if not catalog.finished:
        logging.getLogger("rwd2").warning("The views show only complete layers. %s", catalog.conclusion())
    views = ", ".join(catalog.views())
    try:
        with _interruptible(catalog):
            columns, rows = catalog.query(sql)
            if not columns:
                raise QueryError("the query is empty")
            yield from WRITERS[format](columns, rows)
    except WriteRefusedError:
        raise
    except QueryError as error:
        raise InputError(
            f"{error}\nThe views are {views}.\n`rwd2 sql 'PRAGMA table_info(VIEW)'` lists the columns of one."
        ) from None


@contextmanager
def _interruptible(catalog: Catalog) -> Iterator[None]:
    """Let Ctrl-C stop a long query.

    Python handles a signal only while it runs Python code, so SQLite is made to call some now and then.
    sqlite3 swallows the KeyboardInterrupt raised there, and reports the query as interrupted.
    """
    driver = driver_of(catalog.connection)
    driver.set_progress_handler(lambda: None, _STEPS_BETWEEN_SIGNALS)
    try:
        yield
    except QueryError as error:
        if str(error) == "interrupted":
            raise KeyboardInterrupt from None
        raise
    finally:
        driver.set_progress_handler(None, 0)
