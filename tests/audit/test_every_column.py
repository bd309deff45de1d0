"""Whatever is altered in a file, `verify` objects, or nothing that a user can read has changed."""

import random
import sqlite3
from contextlib import closing, suppress

import pytest

from rwd2.api.verification import verify_catalog
from rwd2.errors import InputError
from rwd2.store import tables
from tests.audit.damage import PAPER, TINY, damaged, failures
from tests.store.driver import drive, new_search


def query(path, sql):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute(sql).fetchall()


def views(path):
    return [name for (name,) in query(path, "SELECT name FROM sqlite_schema WHERE type = 'view'")]


def readable(path):
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(path)) as connection:
        return {view: connection.execute(f"SELECT * FROM {view}").fetchall() for view in views(path)}


def alterations(rng, path, table):
    """Yield statements that change one value in each column, remove a row, and make one up."""
    _, columns, kinds, _, _, in_key = zip(*query(path, f"PRAGMA table_info({table})"), strict=True)
    kinds = [kind.replace("VARCHAR(32)", "TEXT") for kind in kinds]
    key = ", ".join(column for column, place in zip(columns, in_key, strict=True) if place)
    rows = query(path, f"SELECT count(*) FROM {table}")[0][0]

    def some_row():
        return f"({key}) = (SELECT {key} FROM {table} LIMIT 1 OFFSET {rng.randrange(rows)})"

    for column, kind in zip(columns, kinds, strict=True) if rows else ():
        changed = {
            "INTEGER": [f"coalesce({column}, 7) + 1", f"{column} - 1"],
            "REAL": ["-1.0", "1e300"],  # times are checked for sense only
            "TEXT": [f"coalesce({column}, '') || 'x'", f"(SELECT max({column}) FROM {table})"],
        }
        yield from (
            f"UPDATE OR REPLACE {table} SET {column} = {value} WHERE {some_row()}" for value in changed[kind]
        )
    if rows:
        yield f"DELETE FROM {table} WHERE {some_row()}"
    made_up = {"INTEGER": "6", "REAL": "6.0", "TEXT": "'EhEG'", "BLOB": "x'00'"}
    yield f"INSERT OR REPLACE INTO {table} VALUES ({', '.join(made_up[kind] for kind in kinds)})"


def is_noticed(path):
    try:
        return failures(path, enough=bool, thorough=True) or verify_catalog(path).unfinished_layers
    except InputError:
        return True


@pytest.mark.parametrize("table", [*tables.metadata.tables, "alembic_version"])
def test_each_column_of_each_table(finished_search, tmp_path, table):
    if table == "matroids":
        path = drive(new_search(tmp_path / "regular.sqlite", 7, "regular"))
    else:
        path = finished_search(*(PAPER if table == "pivot_frontier" else TINY))
    before = readable(path)
    for statement in alterations(random.Random(table), path, table):
        copy = damaged(
            path, tmp_path, f"PRAGMA ignore_check_constraints = ON; PRAGMA user_version = 1; {statement}"
        )
        assert readable(copy) == before or is_noticed(copy), statement


def test_each_view(finished_search, tmp_path):
    path = finished_search(*TINY)
    assert len(views(path)) >= 8
    for view in views(path):
        edit = f"UPDATE sqlite_schema SET sql = sql || ' LIMIT 3' WHERE name = '{view}'"
        for script in f"DROP VIEW {view}", f"PRAGMA writable_schema = ON; {edit}":
            assert failures(damaged(path, tmp_path, script)) == {"File": {None}}, script


def test_a_users_own_view_is_named_and_a_trigger_fails(finished_search, tmp_path):
    path = finished_search(*TINY)
    verification = verify_catalog(damaged(path, tmp_path, "CREATE VIEW mine AS SELECT 1; ANALYZE"), jobs=1)
    assert verification.conclusion().endswith("Not checked: your own view 'mine'.")
    trigger = "CREATE TRIGGER lose BEFORE INSERT ON FRONTIER BEGIN SELECT raise(IGNORE); END"
    assert failures(damaged(path, tmp_path, trigger)) == {"File": {None}}
