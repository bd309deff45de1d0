"""Checks that each obstruction is rightly described. There may be millions, so they go range by range."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pynauty
from sqlalchemy import func, select

from rwd2.audit import parallel
from rwd2.audit.context import BATCH, OBSTRUCTIONS, Audit, absent
from rwd2.audit.outcomes import Check, share
from rwd2.errors import InputError
from rwd2.formats.graph6 import from_graph6
from rwd2.graph.arrays import Keys
from rwd2.graph.encoding import first_character
from rwd2.graph.plain import Graph, members
from rwd2.keys.adaptive import paper_keys
from rwd2.keys.canonical import keys_of
from rwd2.search.stages import Shelf, Table
from rwd2.store import tables
from rwd2.store.shelves import Range

_SAMPLE = 5000
_ROWS_AT_A_TIME = 20_000
_described = tables.obstructions


def _wrong_columns(pivot: bool, row: Any) -> Iterator[str]:
    """Yield the columns of a description that nauty and the paper's key contradict."""
    graphs = []
    for column in ("key", "graph6", "local_key"):
        try:
            graphs.append(from_graph6(getattr(row, column)))
        except InputError:
            graphs.append(Graph.from_rows([]))
        if len(graphs[-1]) != len(graphs[0]):
            yield column
            return
    shown, rows = graphs[1], np.array([graph.rows for graph in graphs], np.int64)
    classes, orders = paper_keys(rows[:2], pivot)
    neighbours = {v: list(members(mask)) for v, mask in enumerate(shown.rows)}
    _, digits, exponent, _, _ = pynauty.autgrp(pynauty.Graph(len(shown), adjacency_dict=neighbours))
    right = {
        "graph6": (classes[0] == classes[1]).all(),
        "local_key": keys_of(rows[:1])[0].decode() == row.local_key,
        "edges": len(shown.edges()) == row.edges,
        "bipartite": shown.is_bipartite() == row.bipartite
        if pivot
        else shown.is_bipartite() <= row.bipartite,
        "automorphisms": math.isclose(digits * 10**exponent, row.automorphisms, rel_tol=1e-12),
        "class_automorphisms": math.isclose(orders[0], row.class_automorphisms, rel_tol=1e-12),
    }
    yield from (column for column, is_right in right.items() if not is_right)


def _check_columns(audit: Audit, check: Check, table: Table, n: int, keys: Keys) -> None:
    def wrong(rows: list[Any]) -> list[tuple[str, str]]:
        return [(row.key, column) for row in rows for column in _wrong_columns(table == "pivot_minors", row)]

    for start in range(0, len(keys), _ROWS_AT_A_TIME):
        wanted = keys[start : start + _ROWS_AT_A_TIME].astype(str).tolist()
        query = select(_described).filter_by(relation=table).where(_described.c.key.in_(wanted))
        rows = list(audit.catalog.connection.execute(query))
        batches = [rows[i : i + 200] for i in range(0, len(rows), 200)]
        for found in parallel.run(f"{check.name}, layer {n}", wrong, batches, audit.jobs):
            for key, column in found:
                check.fail(n, f"the column {column} of {key} is wrong")


def _rows_within(table: Table, n: int, low: str = "", high: str | None = None) -> Any:
    """Return the condition for the descriptions on n vertices in a range of keys."""
    key = _described.c.key
    return (
        (_described.c.relation == table)
        & (key >= (low or first_character(n)))
        & (key < (high or first_character(n + 1)))
    )


def _check_one_each(audit: Audit, check: Check, table: Table, n: int) -> None:
    catalog, shelf = audit.catalog, Shelf(table, n)
    for low, high, _ in list(catalog.ranges(shelf, BATCH)) or [Range("", None, 0)]:
        query = select(func.group_concat(_described.c.key, " ")).where(_rows_within(table, n, low, high))
        known = np.sort(np.array((catalog.connection.scalar(query) or "").encode().split(), np.bytes_))
        keys = catalog.keys(shelf, low, high)
        if not np.array_equal(keys, known):
            check.fail_on(n, f"{OBSTRUCTIONS[table]} with no description", absent(keys, known))
            check.fail_on(n, f"described, but not among the {OBSTRUCTIONS[table]}", absent(known, keys))


def _check_pivot_classes(audit: Audit, check: Check, n: int) -> None:
    """Every graph in the local class of an excluded vertex-minor is an excluded pivot-minor."""
    minimal = select(tables.shelves["vertex_minors"].c.key).filter_by(vertices=n)
    listed = select(func.count()).where(_rows_within("pivot_minors", n), _described.c.local_key.in_(minimal))
    due = select(func.total(_described.c.pivot_classes)).where(_rows_within("vertex_minors", n))
    found, expected = (int(audit.catalog.connection.scalar(query) or 0) for query in (listed, due))
    what = "excluded pivot-minors that are excluded vertex-minors"
    check.expect(n, what, found, expected, "the column pivot_classes sums to")


def check_descriptions(audit: Audit) -> Check:
    check = Check("Descriptions")
    done = total = 0
    for n in audit.layers:
        for table in OBSTRUCTIONS:
            picked, count = audit.sample_keys(table, n, _SAMPLE)
            done, total = done + len(picked), total + count
            _check_one_each(audit, check, table, n)
            _check_columns(audit, check, table, n, picked)
        _check_pivot_classes(audit, check, n)
    check.compared = (
        "each obstruction has one, and each pivot class of a vertex-minor is listed; the shown graph, edges, "
        f"local key and both groups of {share(done, total, 'obstructions')}, by nauty"
    )
    if not total:
        check.compared, check.skipped = "the catalog has no obstructions", True
    return check
