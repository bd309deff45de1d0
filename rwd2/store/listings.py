"""Rows of the public views, as exports, the report and lookups ask for them."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from typing import Any, TypeAlias

from rwd2.search.stages import Table
from rwd2.store.catalog import Catalog
from rwd2.store.queries import Result, blamed

Row: TypeAlias = dict[str, Any]

_NUMBER_IN_NAME = "CAST(substr(name, instr(name, ',') + 1) AS INTEGER)"


def view_of(pivot: bool) -> str:
    return "excluded_pivot_minors" if pivot else "excluded_vertex_minors"


def about_views(catalog: Catalog) -> str:
    """Return the help for a query that has a mistake."""
    return f"\nThe views are {', '.join(catalog.views())}.\nPRAGMA table_info(VIEW) lists the columns of one."


def obstructions(
    catalog: Catalog, pivot: bool, layers: Sequence[int], bipartite: bool, names: Sequence[str], by_name: bool
) -> Result:
    """Return the obstructions in a run of layers, perhaps only some, sorted by name or by graph6."""
    named = f"AND name IN ({', '.join('?' * len(names))})" if names else ""
    order = f"vertices, {_NUMBER_IN_NAME}, edges, graph6" if by_name else "graph6"
    return catalog.query(
        f"SELECT * FROM {view_of(pivot)} WHERE vertices BETWEEN ? AND ? "
        f"{'AND bipartite' * bipartite} {named} ORDER BY {order}",
        [layers[0], layers[-1], *names],
    )


def known_names(catalog: Catalog, pivot: bool) -> list[str]:
    return [name for (name,) in catalog.query(f"SELECT name FROM {view_of(pivot)} WHERE name NOT NULL").rows]


def names_by_graph6(catalog: Catalog, pivot: bool, orders: list[int], strings: list[str]) -> dict[str, str]:
    """Return the names of those strings, on so many vertices, that an export of obstructions can hold."""
    found = catalog.query(
        f"SELECT value, name FROM {view_of(pivot)} AS found, json_each(json_array(graph6, published_graph6, "
        "found.key)) WHERE vertices IN (SELECT value FROM json_each(?)) AND name NOT NULL "
        "AND value IN (SELECT value FROM json_each(?))",
        [json.dumps(orders), json.dumps(strings)],
    )
    return dict(found.rows)


def smallest(catalog: Catalog, pivot: bool, count: int) -> list[Row]:
    """Return the first rows of an obstruction view."""
    return list(catalog.query(f"SELECT * FROM {view_of(pivot)} LIMIT ?", [count]).records())


def row_of(catalog: Catalog, view: str, vertices: int, key: str) -> Row | None:
    found = catalog.query(f"SELECT * FROM {view} WHERE vertices = ? AND key = ?", [vertices, key])
    return next(found.records(), None)


def keys_among(catalog: Catalog, table: Table, vertices: int, keys: list[str]) -> set[str]:
    """Return those of the keys that a table holds."""
    query = f"SELECT key FROM {table} WHERE vertices = ? AND key IN (SELECT value FROM json_each(?))"
    return {key for (key,) in catalog.query(query, [vertices, json.dumps(keys)]).rows}


def sorted_on_disk(keys: Iterable[str]) -> Iterator[str]:
    """Yield the keys in order, in memory that does not grow with their number."""
    with closing(sqlite3.connect("")) as scratch, blamed(scratch):
        scratch.executescript("PRAGMA temp_store = FILE; CREATE TABLE keys (key TEXT)")
        scratch.executemany("INSERT INTO keys VALUES (?)", zip(keys))
        yield from (key for (key,) in scratch.execute("SELECT key FROM keys ORDER BY key"))
