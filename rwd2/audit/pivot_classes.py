"""Lemma 7 of docs/method.md against the paper's method, which extends graphs and walks orbits instead."""

import hashlib

import numpy as np

from rwd2.audit.bookkeeping import planned_shelves
from rwd2.audit.context import Audit
from rwd2.audit.outcomes import Check
from rwd2.graph.arrays import Graphs, Keys
from rwd2.keys.canonical import keys_of
from rwd2.keys.pivot_classes import pivot_classes
from rwd2.search.stages import Shelf


def _tally(keys: Keys) -> tuple[int, int]:
    """Return the number of keys and a sum of their digests, which no order or batching changes."""
    return len(keys), sum(int.from_bytes(hashlib.blake2s(key).digest()) for key in keys.tolist())


def _split(graphs: Graphs) -> tuple[int, int]:
    return _tally(keys_of(np.concatenate([graphs[:0], *map(pivot_classes, graphs)]), pivot=True))


def check_pivot_classes(audit: Audit) -> Check:
    check, rows = Check("Lemma 7"), 0
    for table, n in planned_shelves(audit):
        if table in ("pivot_frontier", "pivot_parents") and n in audit.layers:
            classes = audit.keys("frontier", n)
            if n not in audit.frontier_layers:  # then they must at least make whole local classes
                classes = np.unique(audit.map_each(check.name, keys_of, audit.keys(table, n), n, 20_000))
            classes = classes[audit.thin[n]] if table == "pivot_parents" else classes
            count, digest = map(sum, zip(*audit.map_graphs(check.name, _split, classes, n, 100), strict=True))
            stored = [_tally(keys) for keys in audit.catalog.batches(Shelf(table, n))]
            found = sum(size for size, _ in stored)
            check.expect(n, f"rows of {table}", found, count, "the frontier splits into")
            if found == count and sum(part for _, part in stored) != digest:
                check.fail(n, f"{table} has other keys than the frontier splits into")
            rows += found
    check.compared = f"splitting the frontiers (docs/method.md) gives all {rows:,} stored pivot keys"
    return check
