"""What the checks of a catalog read from its tables, past the views."""

import json
from contextlib import suppress
from typing import Any

import numpy as np
from sqlalchemy import Connection, func, select

from rwd2.graph.arrays import Keys
from rwd2.graph.encoding import first_character
from rwd2.search.stages import Shelf, Table
from rwd2.store import shelves, tables

_described = tables.obstructions


def complaints(snapshot: Connection) -> list[str]:
    """Return what SQLite's own check finds wrong with the file."""
    return [line for line in snapshot.exec_driver_sql("PRAGMA integrity_check(10)").scalars() if line != "ok"]


def shelves_with_rows(snapshot: Connection) -> list[Shelf]:
    return [
        Shelf(name, n)
        for name, table in tables.shelves.items()
        for n in snapshot.scalars(select(table.c.vertices).distinct()).all()
    ]


def not_stored(snapshot: Connection, shelf: Shelf, keys: Keys) -> list[bytes]:
    """Return the given keys that a shelf lacks."""
    stored = f"SELECT 1 FROM {shelf.table} AS shelf WHERE vertices = ? AND shelf.key = value"
    query = f"SELECT value FROM json_each(?) WHERE NOT EXISTS ({stored})"
    lacking = snapshot.exec_driver_sql(query, (shelves.as_json(np.unique(keys)), shelf.vertices))
    return [key.encode() for key in lacking.scalars()]


def names(snapshot: Connection, table: Table) -> dict[bytes, tuple[str, str]]:
    """Return the name and the published graph of each named key."""
    rows = snapshot.execute(select(tables.names).filter_by(relation=table))
    return {row.key.encode(): (row.name, row.graph6) for row in rows}


def descriptions(snapshot: Connection, table: str, keys: list[str]) -> list[dict[str, Any]]:
    """Return the stored descriptions of some keys. `contains` is a tuple, if it is well formed."""
    query = select(_described).filter_by(relation=table).where(_described.c.key.in_(keys))
    rows = list(map(dict, snapshot.execute(query).mappings()))
    for row in rows:
        with suppress(ValueError, TypeError):
            row["contains"] = tuple(json.loads(row["contains"]))
    return rows


def _within(shelf: Shelf, low: str = "", high: str | None = None) -> Any:
    return (
        (_described.c.relation == shelf.table)
        & (_described.c.key >= (low or first_character(shelf.vertices)))
        & (_described.c.key < (high or first_character(shelf.vertices + 1)))
    )


def described_keys(snapshot: Connection, shelf: Shelf, low: str, high: str | None) -> Keys:
    """Return the sorted keys in a range that have a description."""
    text = snapshot.scalar(select(func.group_concat(_described.c.key, " ")).where(_within(shelf, low, high)))
    return np.sort(np.array((text or "").encode().split(), np.bytes_))


def pivot_classes_of_vertex_minors(snapshot: Connection, n: int) -> tuple[int, int]:
    """Return how many are listed as excluded pivot-minors, and how many the descriptions say there are."""
    minimal = _described.c.local_key.in_(select(tables.shelves["vertex_minors"].c.key).filter_by(vertices=n))
    listed = select(func.count()).where(_within(Shelf("pivot_minors", n)), minimal)
    due = select(func.total(_described.c.pivot_classes)).where(_within(Shelf("vertex_minors", n)))
    return snapshot.scalar(listed) or 0, int(snapshot.scalar(due) or 0)
