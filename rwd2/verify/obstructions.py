"""Checks that each obstruction is one, that no two are equivalent, and that each is rightly described."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pynauty
from numpy.typing import NDArray
from sqlalchemy import select

from rwd2.equivalence.keys import keys_of
from rwd2.errors import InputError
from rwd2.formats.graph6 import from_graph6
from rwd2.graph.arrays import Graphs, Keys
from rwd2.graph.plain import Graph, members
from rwd2.search.paper.adaptive_key import paper_keys
from rwd2.search.paper.nauty import first_of_each
from rwd2.search.stages import Table
from rwd2.store import tables
from rwd2.verify import parallel
from rwd2.verify.audit import OBSTRUCTIONS, Audit, absent
from rwd2.verify.outcomes import Check, share

_SAMPLE = 5000


def repeats(keys: Keys, classes: Graphs) -> Keys:
    """Return the keys whose class, as the paper's key gives it, is that of an earlier one."""
    return np.delete(keys, first_of_each(classes))


def _judge(audit: Audit, pivot: bool, graphs: Graphs) -> NDArray[np.bool_]:
    test = audit.membership
    verdicts = [(test.contains(rows), test.reductions_are_inside(rows, pivot)) for rows in graphs]
    return np.array(verdicts, np.bool_).reshape(-1, 2)


def _both_keys(pivot: bool, graphs: Graphs) -> tuple[Keys, Graphs]:
    return keys_of(graphs, pivot), paper_keys(graphs, pivot).keys


def check_obstructions(audit: Audit, table: Table) -> Check:
    check, pivot = Check(OBSTRUCTIONS[table].capitalize()), table == "pivot_minors"
    done = total = 0
    for n in audit.layers:
        keys = audit.keys(table, n)
        picked = keys[audit.sample(len(keys), _SAMPLE, table, n)]
        done, total = done + len(picked), total + len(keys)
        inside, minimal = audit.map_each(check.name, partial(_judge, audit, pivot), picked, n, 100).T
        check.fail_on(n, "in the class", picked[inside])
        check.fail_on(n, "not minimal", picked[~minimal])
        batches = audit.map_graphs(check.name, partial(_both_keys, pivot), keys, n, 2000)
        canonical, classes = map(np.concatenate, zip(*batches, strict=True))
        check.fail_on(n, "not the key of its class", keys[canonical != keys])
        check.fail_on(n, "equivalent to another one", repeats(keys, classes))
    check.compared = (
        f"{share(done, total, 'graphs')} are outside the class and minimal, by {audit.membership.method}; "
        "no two are equivalent, by the paper's key"
    )
    if not total:
        check.compared, check.skipped = "the catalog has none", True
    return check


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


def _check_rows(audit: Audit, check: Check, table: Table, n: int, rows: list[Any]) -> None:
    def wrong(batch: list[Any]) -> list[tuple[str, str]]:
        return [(row.key, column) for row in batch for column in _wrong_columns(table == "pivot_minors", row)]

    batches = [rows[i : i + 200] for i in range(0, len(rows), 200)]
    for found in parallel.run(f"Descriptions, layer {n}", wrong, batches, audit.jobs):
        for key, column in found:
            check.fail(n, f"the column {column} of {key} is wrong")


def check_descriptions(audit: Audit) -> Check:
    check, described = Check("Descriptions"), tables.obstructions
    done = total = 0
    for n in audit.layers:
        in_layer = select(described).where(described.c.key >= chr(63 + n), described.c.key < chr(64 + n))
        rows = {
            table: audit.catalog.connection.execute(in_layer.filter_by(relation=table).order_by("key")).all()
            for table in OBSTRUCTIONS
        }
        for table, name in OBSTRUCTIONS.items():
            keys, known = audit.keys(table, n), np.array([row.key.encode() for row in rows[table]], np.bytes_)
            check.fail_on(n, f"{name} with no description", absent(keys, known))
            check.fail_on(n, f"described, but not among the {name}", absent(known, keys))
            listed = [rows[table][i] for i in np.flatnonzero(np.isin(known, keys)).tolist()]
            picked = [listed[i] for i in audit.sample(len(listed), _SAMPLE, "descriptions", table, n)]
            done, total = done + len(picked), total + len(listed)
            _check_rows(audit, check, table, n, picked)
        # Every graph in the local class of an excluded vertex-minor is an excluded pivot-minor.
        within = Counter(row.local_key for row in rows["pivot_minors"])
        for row in rows["vertex_minors"]:
            what = f"excluded pivot-minors locally equivalent to {row.key}"
            check.expect(n, what, within[row.key], row.pivot_classes, "its column pivot_classes says")
    check.compared = (
        f"the shown graph, edges, local key and both groups of {share(done, total, 'obstructions')}, by nauty"
    )
    if not total:
        check.compared, check.skipped = "the catalog has no obstructions", True
    return check
