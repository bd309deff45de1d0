"""Checks that audit the search's kernels: frontier rows by the definitions, and parents by brute force."""

import random
from functools import partial
from typing import NamedTuple

import numpy as np

from rwd2.audit.context import OBSTRUCTIONS, Audit
from rwd2.audit.definitions import (
    extensions,
    is_on_chain,
    neighbourhoods_on_chain,
    reduced_neighbourhoods,
    reduction,
)
from rwd2.audit.frontier import group_orders
from rwd2.audit.membership import Membership
from rwd2.audit.obstructions import repeats
from rwd2.audit.outcomes import Check, share
from rwd2.formats.packed import encode
from rwd2.graph.arrays import Graphs, Keys, Masks, Rows, X, Y
from rwd2.graph.plain import Graph
from rwd2.keys.adaptive import paper_keys
from rwd2.keys.canonical import keys_of
from rwd2.search.paper.parents import walk_orbit
from rwd2.search.sieve.good_sets import good_extensions

_ROWS = 300
_NEAR_MINIMAL_CLASSES = 60
_LARGE_NEAR_MINIMAL_CLASSES = 20  # from 12 vertices on, where each has hundreds of pivot classes


def _disguised(rng: random.Random, rows: Rows) -> tuple[int, ...]:
    graph, n = Graph.from_rows(rows), len(rows)
    for _ in range(n):
        graph = graph.local_complement(rng.randrange(n))
    return graph.induced(rng.sample(range(n), n)).rows


def _examine(test: Membership, seed: int, graphs: Graphs) -> Graphs:
    """Return for each graph whether it passes each of four tests, and then the paper's key."""
    rng = random.Random(seed)
    others = np.array([_disguised(rng, rows) for rows in graphs], np.int64).reshape(graphs.shape)
    keys, orders = group_orders(others)
    classes, nauty_orders = paper_keys(graphs)
    passes = [
        [is_on_chain(rows, test.cls.chain) for rows in graphs],
        [test.contains(rows) for rows in graphs],
        keys == encode(graphs),
        np.isclose(orders.astype(float), nauty_orders, rtol=1e-12),
    ]
    return np.column_stack([*passes, classes]).astype(np.int64)


def check_rows(audit: Audit) -> Check:
    check = Check("Rows by definition")
    complaints = (
        f"not {audit.cls.chain}",
        "not in the class",
        "not the key of an equivalent graph",
        "nauty finds a group of another order",
    )
    done = total = 0
    for n in audit.frontier_layers:
        keys = audit.keys("frontier", n)
        picked = keys[audit.sample(len(keys), _ROWS, "rows", n)]
        done, total = done + len(picked), total + len(keys)
        found = audit.map_each(check.name, partial(_examine, audit.membership, audit.seed), picked, n, 50)
        for column, complaint in enumerate(complaints):
            check.fail_on(n, complaint, picked[found[:, column] == 0])
        check.fail_on(n, "equivalent to another row", repeats(picked, found[:, len(complaints) :]))
    check.compared = (
        f"{share(done, total, 'frontier rows')} are {audit.cls.chain} by every cut, in the class by "
        f"{audit.membership.method}, and canonical under relabelling; the paper's key agrees on their "
        "classes and groups"
    )
    return check


def _near_minimal(test: Membership, rows: Rows, outside: Masks) -> Graphs:
    """Return those of the given extensions with at most one reduction outside the class at each vertex."""
    n = len(rows)
    for v in range(n if n > 1 else 0):
        if len(outside):
            inside = (
                test.of_extensions(
                    reduction(rows, v, symbol), reduced_neighbourhoods(rows, v, symbol)[outside]
                )
                for symbol in range(3)
            )
            outside = outside[np.sum(list(inside), axis=0) >= 2]
    children = extensions(rows, outside)
    # Deleting the new vertex gives the parent.
    return children[
        [any(test.contains(reduction(child, n, symbol)) for symbol in (X, Y)) for child in children]
    ]


class _Redone(NamedTuple):
    missieved: list[bytes]
    """The parents on which the sieve disagrees."""
    children: list[bytes]
    near_minimal: list[bytes]


def _redo(test: Membership, keyed: bool, parents: Graphs) -> _Redone:
    redone = _Redone([], [], [])
    for rows in parents:
        neighbourhoods = neighbourhoods_on_chain(rows, test.cls.chain)
        inside = test.of_extensions(rows, neighbourhoods)
        if test.has_sieve and not np.array_equal(good_extensions(rows), neighbourhoods[inside]):
            redone.missieved.append(encode(rows[None])[0])
        if keyed:
            redone.children.extend(np.unique(keys_of(extensions(rows, neighbourhoods[inside]))))
        near_minimal = _near_minimal(test, rows, neighbourhoods[~inside])
        redone.near_minimal.extend(np.unique(keys_of(near_minimal)))
    return redone


def _obstructions_within(test: Membership, pivot: bool, classes: Graphs) -> Keys:
    """Return the keys of the obstructions in some local classes that are outside the graph class."""
    graphs = np.concatenate([classes[:0], *map(walk_orbit, classes)]) if pivot else classes
    return keys_of(graphs[[test.reductions_are_inside(rows, pivot) for rows in graphs]], pivot)


def _parents(audit: Audit, n: int) -> Keys:
    """Choose parents on n vertices. For rank-width two the scan takes only thin ones, so add some."""
    keys = audit.keys("frontier", n)
    budget = 2**21 if audit.membership.has_sieve else 2**19 if audit.membership.tabulates else 2**15
    size = min(max(budget >> n, 2), 250)
    picked = keys[audit.sample(len(keys), size, "parents", n)]
    if n in audit.thin:
        thin = keys[audit.thin[n]]
        picked = np.union1d(picked, thin[audit.sample(len(thin), size, "thin", n)])
    return picked


def check_brute_force(audit: Audit) -> Check:
    check, test = Check("Brute force"), audit.membership
    done = total = split = met = 0
    for n in audit.layers:
        near_minimal = set()
        if audit.cls.chain == "prime":  # a cycle needs no prime parent
            cycle = np.array([Graph.cycle(n).rows], np.int64)
            near_minimal |= set() if test.contains(cycle[0]) else set(keys_of(cycle))
        if n - 1 in audit.layers:
            total += len(audit.keys("frontier", n - 1))
        if n - 1 in audit.layers and n - 1 not in audit.unsound:
            parents = _parents(audit, n - 1)
            done += len(parents)
            redo = partial(_redo, test, n in audit.frontier_layers)
            size = max((2**17 if test.tabulates else 2**12) >> max(n, 12), 1)
            batches = audit.map_graphs(check.name, redo, parents, n - 1, size)
            missieved, children, found = (set().union(*parts) for parts in zip(*batches, strict=True))
            check.fail_on(n, "the sieve is wrong on the parent", sorted(missieved))
            check.fail_on(
                n,
                "missing from the frontier",
                audit.not_stored(np.array([*children], np.bytes_), "frontier", n),
            )
            near_minimal |= found
        classes = np.array(sorted(near_minimal), np.bytes_)
        most = _NEAR_MINIMAL_CLASSES if n < 12 else _LARGE_NEAR_MINIMAL_CLASSES
        classes = classes[audit.sample(len(classes), most, "near-minimal", n)]
        split, met = split + len(classes), met + len(near_minimal)
        for table, name in OBSTRUCTIONS.items():
            within = partial(_obstructions_within, test, table == "pivot_minors")
            keys = audit.map_each(check.name, within, classes, n, 2)
            check.fail_on(n, f"missing from the {name}", audit.not_stored(keys, table, n))
    check.compared = (
        f"every extension of {share(done, total, 'parents')}, by {test.method}: the catalog has each one "
        f"in the class, and each obstruction in {share(split, met, 'near-minimal classes')} met"
    )
    return check
