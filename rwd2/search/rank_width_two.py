"""The two steps of the search for rank-width two: grow the frontier, and scan it for near-minimal graphs."""

import numpy as np

from rwd2.equivalence.canonical import canonize
from rwd2.equivalence.group import MAX_GENERATORS, neighbourhood_orbits
from rwd2.equivalence.scheme import MAX_SYMBOLS
from rwd2.equivalence.words import image
from rwd2.graph.arrays import Graphs, Masks, Rows, X, Y, Z
from rwd2.graph.bitmask import drop_bit, extend, reduce, syndrome
from rwd2.graph.connectivity import is_prime
from rwd2.jit import kernel, lowest_bit, scratch, scratch_table
from rwd2.search.parent_rule import apply_parent_rule
from rwd2.search.sieve import MAX_GOOD, Flags, new_flags, sieve
from rwd2.width.block_merging import has_rank_width_at_most_two


@kernel
def _grow(parents: Graphs, flags: Flags, table: Masks, children: Graphs) -> tuple[int, int]:
    """Write children until the parents or the room run out. Return how many of each were done."""
    n = parents.shape[1]
    good, sizes = scratch(MAX_GOOD), scratch(MAX_GOOD)
    generators, unused = scratch_table(MAX_GENERATORS, MAX_SYMBOLS), scratch_table(3, MAX_SYMBOLS)
    written = 0
    for i in range(len(parents)):
        if written + MAX_GOOD > len(children):
            return i, written
        rows = parents[i]
        sets = good[3 * n + 1 : sieve(rows, flags, good)[0]]
        found = canonize(rows, np.bool_(False), unused[0], unused[1], generators, unused[2])
        sets = sets[: neighbourhood_orbits(rows, generators[:found], sets, sizes, table)]
        for neighbours in sets[: apply_parent_rule(rows, sets, True, table)]:
            extend(rows, neighbours, children[written])
            written += 1
    return len(parents), written


def grow(parents: Graphs) -> Graphs:
    """Return prime extensions of rank-width two: over a whole frontier, one or more of each class."""
    n = parents.shape[1]
    flags, table = new_flags(n), np.zeros(1 << n, np.int64)
    batches = []
    while len(parents) or not batches:
        children = np.empty((4 * MAX_GOOD, n + 1), np.int64)
        done, written = _grow(parents, flags, table, children)
        batches.append(children[:written])
        parents = parents[done:]
    return np.concatenate(batches)


@kernel
def _reduction_map(rows: Rows, v: int, symbol: int, columns: Masks) -> None:
    """Write the columns of the linear map N ↦ N′ for which (H+N)∘(v, P) is H∘(v, P) + N′."""
    for u in range(len(rows)):
        columns[u] = drop_bit(1 << u, v)
    if symbol == Y:
        columns[v] = drop_bit(rows[v], v)
    elif symbol == X:
        w = lowest_bit(rows[v])
        columns[v] = drop_bit(rows[w] | 1 << w, v)
        columns[w] ^= drop_bit(rows[v], v)


@kernel
def _count_failures(rows: Rows, v: int, flags: Flags, sets: Masks, failures: Masks) -> None:
    """Count, for each neighbourhood, the prime reductions of H at v whose extension has rank-width three.

    It stops early once none can reach two.
    """
    n = len(rows)
    reduced, columns, good = scratch_table(3, 64), scratch(64)[:n], scratch(MAX_GOOD)
    primes = 0
    for symbol in range(3):
        reduce(rows, v, symbol, reduced[symbol])
        primes |= is_prime(reduced[symbol, : n - 1]) << symbol
    for i in range(len(sets)):
        failures[i] = 0
    if primes & (primes - 1) == 0:
        return
    for symbol in range(3):
        if primes >> symbol & 1:
            count, _ = sieve(reduced[symbol, : n - 1], flags, good)
            _reduction_map(rows, v, symbol, columns)
            for neighbours in good[:count]:
                flags[neighbours] = 1
            for i in range(len(sets)):
                failures[i] += not flags[image(columns, sets[i])]
            for neighbours in good[:count]:
                flags[neighbours] = 0


@kernel
def _is_near_minimal(rows: Rows) -> bool:
    """Return whether at most one reduction at each vertex has rank-width above two."""
    reduced = scratch(64)
    for v in range(len(rows)):
        bad = 0
        for symbol in (Z, Y, X):
            if symbol != X or bad:
                reduce(rows, v, symbol, reduced)
                bad += not has_rank_width_at_most_two(reduced[: len(rows) - 1])
        if bad > 1:
            return False
    return True


@kernel
def _scan(rows: Rows, flags: Flags, sets: Masks, failures: Masks) -> int:
    """List in `sets` the N for which H+N is near-minimal, and return how many. Arrays are 2^n long."""
    n = len(rows)
    good, child = scratch(MAX_GOOD), scratch(64)[: n + 1]
    for neighbours in good[: sieve(rows, flags, good)[0]]:
        flags[neighbours] = 1
    count = 0
    for neighbours in range(1 << n):
        sets[count] = neighbours
        count += not flags[neighbours]
        flags[neighbours] = 0
    for v in range(n):
        if count:
            _count_failures(rows, v, flags, sets[:count], failures)
            count, before = 0, count
            for i in range(before):
                sets[count] = sets[i]
                count += failures[i] < 2
    count, before = 0, count
    for i in range(before):
        extend(rows, sets[i], child)
        sets[count] = sets[i]
        count += _is_near_minimal(child)
    return count


def near_minimal_extensions(parents: Graphs) -> Graphs:
    """Return every near-minimal one-vertex extension of the given parents (Lemma 6)."""
    n = parents.shape[1]
    flags, (sets, failures) = new_flags(n), np.empty((2, 1 << n), np.int64)
    found = []
    for rows in parents:
        for neighbours in sets[: _scan(rows, flags, sets, failures)]:
            found.append(np.empty(n + 1, np.int64))
            extend(rows, neighbours, found[-1])
    return np.array(found, np.int64).reshape(len(found), n + 1)
