"""Opening a database at the current format: checking it, and migrating it if it is older."""

import sqlite3
from collections.abc import Iterator
from importlib.resources import files as package_files
from pathlib import Path

from sqlalchemy import Connection

from rwd2.errors import InputError
from rwd2.store import files
from rwd2.store.connection import Database, WaitNotice
from rwd2.store.errors import DamagedError
from rwd2.store.tables import REVISION
from rwd2.version import VERSION

MIGRATIONS = str(package_files("rwd2.migrations"))
_VIEWS = package_files("rwd2.db") / "views.sql"


def revision_of(connection: Connection, path: Path) -> str | None:
    """Return the format of the database, or None if it is empty. Refuse a newer one."""
    if not connection.exec_driver_sql("SELECT count(*) FROM sqlite_schema").scalar():
        return None
    revision = str(connection.exec_driver_sql("SELECT max(version_num) FROM alembic_version").scalar())
    if revision > REVISION or len(revision) != len(REVISION):
        raise InputError(
            f"{path} has format {revision}, from a newer rwd2; rwd2 {VERSION} reads up to {REVISION}. "
            "Upgrade rwd2."
        )
    return revision


def select_all(view: str) -> str:
    return f"SELECT * FROM {view}"


def _statements(script: str) -> Iterator[str]:
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""


def migrate(connection: Connection) -> None:
    """Bring the tables and views up to date, inside the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", MIGRATIONS.replace("%", "%%"))
    views = list(_statements(_VIEWS.read_text(encoding="utf-8")))
    for view in views:  # by name, so that a user's own views stay
        connection.exec_driver_sql(f"DROP VIEW IF EXISTS {view.partition('CREATE VIEW')[2].split()[0]}")
    command.upgrade(config, "head")
    for view in views:
        connection.exec_driver_sql(view)
    connection.exec_driver_sql(f"PRAGMA application_id = {files.APPLICATION_ID}")


def _upgrade(path: Path) -> None:
    files.require_writable(path)
    with Database(path, on_wait=WaitNotice(path)) as database:
        database.pragma("foreign_keys = OFF")  # or rebuilding a table would delete the rows that refer to it
        with database.writing() as connection:
            if revision_of(connection, path) != REVISION:
                migrate(connection)
            if connection.exec_driver_sql("PRAGMA foreign_key_check").first():
                raise DamagedError.because(f"{path} has rows that refer to missing ones")
    database.locks.tidy()


def _reading_options(path: Path) -> str:
    on_network = files.network_file_system(path)
    if files.is_writable(path) and not on_network:
        return "mode=rw"  # which lets SQLite recover from a crash, and remove its side files afterwards
    if not any(files.beside(path, log).exists() for log in ("wal", "journal")):
        return "immutable=1"
    if on_network:
        files.require_writable(path)
    return "mode=ro"


def open_database(path: Path, *, write: bool) -> Database:
    """Return an existing search's database, at the current format."""
    if not files.holds_database(path):
        raise files.no_search(path)
    if write:
        files.require_writable(path)
    with Database(path, _reading_options(path), WaitNotice(path)) as database, database.reading() as snapshot:
        revision = revision_of(snapshot, path)
    if revision is None:
        raise files.no_search(path)
    if revision != REVISION:
        _upgrade(path)
    return database
