"""Growing and scanning a frontier with nothing but a class's membership test."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from rwd2.classes.model import GraphClass
from rwd2.graph.arrays import Graphs, Masks, Rows, X, Y, Z
from rwd2.graph.bitmask import extend, reduce
from rwd2.jit import kernel, scratch
from rwd2.keys.canonical import automorphisms
from rwd2.keys.group import neighbourhood_orbits
from rwd2.search.parent_rule import apply_parent_rule


@kernel
def _extend_all(rows: Rows, sets: Masks, out: Graphs) -> None:
    for i in range(len(sets)):
        extend(rows, sets[i], out[i])


def extensions(rows: Rows, sets: Masks) -> Graphs:
    """Return H+N for each neighbourhood N in `sets`."""
    children = np.empty((len(sets), len(rows) + 1), np.int64)
    _extend_all(rows, sets, children)
    return children


@kernel
def _reduce_extensions(rows: Rows, sets: Masks, v: int, symbol: int, out: Masks) -> None:
    """Write each N′ for which (H+N)∘(v, P) is H∘(v, P) + N′. In H, v must have a neighbour."""
    n = len(rows)
    child, reduced = scratch(64)[: n + 1], scratch(64)
    for i in range(len(sets)):
        extend(rows, sets[i], child)
        reduce(child, v, symbol, reduced)
        out[i] = reduced[n - 1]


def reduction(rows: Rows, v: int, symbol: int) -> Rows:
    """Return the reduction of a graph at v."""
    out = np.empty_like(rows)
    reduce(rows, v, symbol, out)
    return out[:-1]


def _inside(rows: Rows, sets: Masks, cls: GraphClass) -> NDArray[np.bool_]:
    """Return, for each neighbourhood N in `sets`, whether H+N is in the class."""
    if len(sets) and cls.builtin and (inside := cls.builtin.contains_extensions(rows, sets)) is not None:
        return inside
    return np.array([cls.holds(child) for child in extensions(rows, sets)], np.bool_)


def _orbits(parents: Graphs, cls: GraphClass) -> Iterator[tuple[Rows, Masks, Masks]]:
    """Yield each parent, one neighbourhood from each orbit that stays in the chain, and the orbits' sizes."""
    n = parents.shape[1]
    seen = np.zeros(1 << n, np.int64)
    singles = 1 << np.arange(n)
    for rows in parents:
        in_chain = np.ones(1 << n, np.bool_)
        in_chain[0] = False
        if cls.chain == "prime":  # Geelen's lemma
            in_chain[np.concatenate([singles, rows, singles | rows])] = False
        sets = np.flatnonzero(in_chain)
        sizes = np.empty_like(sets)
        count = neighbourhood_orbits(rows, automorphisms(rows), sets, sizes, seen)
        yield rows, sets[:count], sizes[:count]


def grow(parents: Graphs, cls: GraphClass) -> Graphs:
    """Return extensions in the class: over a whole frontier, one or more of each local class of the chain."""
    n = parents.shape[1]
    table = np.zeros(1 << n, np.int64)
    children = [np.empty((0, n + 1), np.int64)]
    for rows, sets, _ in _orbits(parents, cls):
        kept = sets[: apply_parent_rule(rows, sets, cls.chain == "prime", table)]
        children.append(extensions(rows, kept[_inside(rows, kept, cls)]))
    return np.concatenate(children)


def _keep_near_minimal(rows: Rows, sets: Masks, cls: GraphClass) -> Masks:
    """Keep the N for which, at each old vertex of H+N, at most one reduction is outside the class."""

    def fails(v: int, symbol: int, among: Masks) -> NDArray[np.bool_]:
        images = np.empty_like(among)
        _reduce_extensions(rows, among, v, symbol, images)
        return ~_inside(reduction(rows, v, symbol), images, cls)

    for v in np.flatnonzero(rows).tolist():
        if not len(sets):
            break
        failures = fails(v, Z, sets).astype(np.int64) + fails(v, Y, sets)
        undecided = failures == 1
        failures[undecided] += fails(v, X, sets[undecided])
        sets = sets[failures < 2]
    return sets


def bad_symbols(rows: Rows, cls: GraphClass) -> list[int] | None:
    """Return the symbols 3v + P whose reductions are outside the class, or None if a vertex has two."""
    bad = []
    for v in range(len(rows)):
        here = [3 * v + symbol for symbol in (X, Z, Y) if not cls.holds(reduction(rows, v, symbol))]
        if len(here) > 1:
            return None
        bad += here
    return bad


def scan(parents: Graphs, cls: GraphClass) -> tuple[Graphs, dict[str, int]]:
    """Return the near-minimal extensions of the parents, and the sum of g(H) over them."""
    n = parents.shape[1]
    found, in_class = [], 0
    for rows, sets, sizes in _orbits(parents, cls):
        inside = _inside(rows, sets, cls)
        in_class += int(sizes[inside].sum())
        for child in extensions(rows, _keep_near_minimal(rows, sets[~inside], cls)):
            if any(cls.holds(reduction(child, n, symbol)) for symbol in (X, Y)):  # Z gives the parent
                found.append(child)
    return np.array(found, np.int64).reshape(len(found), n + 1), {"extensions_in_class": in_class}
