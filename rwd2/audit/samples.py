"""A check of the search's keys, groups and membership test: frontier rows by the definitions."""

import random
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.context import Audit
from rwd2.audit.definitions import is_on_chain
from rwd2.audit.frontier import group_orders
from rwd2.audit.outcomes import Check
from rwd2.audit.walk import Walk
from rwd2.formats.packed import encode
from rwd2.graph.arrays import Graphs, Rows
from rwd2.graph.plain import Graph
from rwd2.keys.adaptive import paper_keys
from rwd2.store.evidence import repeats

_ROWS = 300


def _disguised(rng: random.Random, rows: Rows) -> tuple[int, ...]:
    graph, n = Graph.from_rows(rows), len(rows)
    for _ in range(n):
        graph = graph.local_complement(rng.randrange(n))
    return graph.induced(rng.sample(range(n), n)).rows


def _examine(walk: Walk, seed: int, graphs: Graphs) -> tuple[dict[str, NDArray[np.bool_]], Graphs]:
    """Return which graphs pass each test, by the complaint against the others, and the paper's keys."""
    rng = random.Random(seed)
    keys, orders = group_orders(np.array([_disguised(rng, rows) for rows in graphs], np.int64))
    classes, nauty_orders = paper_keys(graphs)
    return {
        f"not {walk.chain}": np.array([is_on_chain(rows, walk.chain) for rows in graphs]),
        f"not {walk.members.quality}": np.array([walk.members.contains(rows) for rows in graphs]),
        "not the key of an equivalent graph": keys == encode(graphs),
        "nauty finds a group of another order": np.isclose(orders.astype(float), nauty_orders, rtol=1e-12),
    }, classes


def check_rows(audit: Audit) -> Check:
    walk, examine = audit.walk, partial(_examine, audit.walk, audit.seed)
    check = Check("Rows by definition", shares=[*walk.members.shares, *walk.second_key])
    done = total = 0
    for n in audit.frontier_layers:
        picked = audit.select("frontier", n, _ROWS)
        done, total = done + picked.size, total + audit.count("frontier", n)
        with repeats() as met_before:
            for keys, (passes, classes) in audit.map(check.name, examine, picked, 50):
                for complaint, right in passes.items():
                    check.fail_on(n, complaint, keys[~right])
                check.fail_on(n, "equivalent to another row", keys[met_before(classes)])
    check.compared = (
        f"{check.covered(done, total, 'frontier rows')} are {walk.chain} by every cut, "
        f"{walk.members.quality} by {walk.members.method}, and canonical under relabelling; the paper's key "
        "agrees on their classes and groups"
    )
    return check
