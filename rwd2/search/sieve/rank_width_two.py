"""The two steps of the search for rank-width two: grow the frontier, and scan it for near-minimal graphs."""

import numpy as np

from rwd2.classes.model import GraphClass
from rwd2.graph.arrays import Graphs, Masks, Rows, X, Y, Z
from rwd2.graph.bitmask import drop_bit, extend, reduce
from rwd2.graph.connectivity import is_prime
from rwd2.jit import kernel, lowest_bit, popcount, scratch, scratch_table
from rwd2.keys.canonize import canonize
from rwd2.keys.group import MAX_GENERATORS, neighbourhood_orbits
from rwd2.keys.scheme import MAX_SYMBOLS
from rwd2.search.parent_rule import apply_parent_rule
from rwd2.search.sieve.good_sets import Flags, list_prime_extensions, new_flags, sieve, survey
from rwd2.width.block_merging import has_rank_width_at_most_two


@kernel
def _grow(parents: Graphs, good: Flags, work: Masks, children: Graphs) -> tuple[int, int]:
    """Write children until the parents or the room run out. Return how many of each were done.

    `work` has three lines of 2^n zeros.
    """
    generators, unused = scratch_table(MAX_GENERATORS, MAX_SYMBOLS), scratch_table(3, MAX_SYMBOLS)
    written = 0
    for i in range(len(parents)):
        rows, sets, sizes, zeros = parents[i], work[0], work[1], work[2]
        sieve(rows, good)
        sets = sets[: list_prime_extensions(rows, good, sets)]
        found = canonize(rows, False, unused[0], unused[1], generators, unused[2])
        sets = sets[: neighbourhood_orbits(rows, generators[:found], sets, sizes, zeros)]
        sets = sets[: apply_parent_rule(rows, sets, True, zeros)]
        if written + len(sets) > len(children):
            return i, written
        for neighbours in sets:
            extend(rows, neighbours, children[written])
            written += 1
    return len(parents), written


def grow(parents: Graphs, cls: GraphClass) -> Graphs:
    """Return prime extensions of rank-width two: over a whole frontier, one or more of each class."""
    n = parents.shape[1]
    good, work = new_flags(n), np.zeros((3, 1 << n), np.int64)
    batches: list[Graphs] = []
    while len(parents) or not batches:
        children = np.empty((1 << n, n + 1), np.int64)  # room for all children of any one parent
        done, written = _grow(parents, good, work, children)
        batches.append(children[:written])
        parents = parents[done:]
    return np.concatenate(batches)


@kernel
def _filter_at(rows: Rows, v: int, good: Flags, sets: Masks, failures: Masks) -> int:
    """Drop each N that is bad for two prime reductions of H at v. Return how many are left in `sets`."""
    n = len(rows)
    reduced = scratch_table(3, 64)
    primes = 0
    for symbol in range(3):
        reduce(rows, v, symbol, reduced[symbol])
        primes |= is_prime(reduced[symbol, : n - 1]) << symbol
    if popcount(primes) < 2:
        return len(sets)
    failures[: len(sets)].fill(0)
    for symbol in range(3):
        if (primes >> symbol) & 1:
            sieve(reduced[symbol, : n - 1], good)
            # (H+N)∘(v, P) is H∘(v, P) + N′, where N′ is N, plus at_v if it holds v and at_w if it holds w.
            w = lowest_bit(rows[v])
            at_v = rows[v] if symbol == Y else rows[w] | (1 << w) if symbol == X else 0
            at_w = rows[v] if symbol == X else 0
            for i in range(len(sets)):
                moved = sets[i] ^ (at_v & -((sets[i] >> v) & 1)) ^ (at_w & -((sets[i] >> w) & 1))
                failures[i] += not good[drop_bit(moved, v)]
    count = 0
    for i in range(len(sets)):
        sets[count] = sets[i]
        count += failures[i] < 2
    return count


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
def _scan(rows: Rows, good: Flags, sets: Masks, failures: Masks) -> int:
    """List in `sets` the N for which H+N is near-minimal, and return how many. Arrays are 2^n long."""
    n = len(rows)
    child = scratch(64)[: n + 1]
    sieve(rows, good)
    count = 0
    for neighbours in range(1 << n):
        sets[count] = neighbours
        count += not good[neighbours]
    for v in range(n):
        if count:
            count = _filter_at(rows, v, good, sets[:count], failures)
    count, before = 0, count
    for i in range(before):
        extend(rows, sets[i], child)
        sets[count] = sets[i]
        count += _is_near_minimal(child)
    return count


def near_minimal_extensions(parents: Graphs) -> Graphs:
    """Return every near-minimal one-vertex extension of the given parents (Lemma 6 of docs/method.md)."""
    n = parents.shape[1]
    good, (sets, failures) = new_flags(n), np.empty((2, 1 << n), np.int64)
    found = []
    for rows in parents:
        for neighbours in sets[: _scan(rows, good, sets, failures)]:
            found.append(np.empty(n + 1, np.int64))
            extend(rows, neighbours, found[-1])
    return np.array(found, np.int64).reshape(len(found), n + 1)


def scan(parents: Graphs, cls: GraphClass) -> tuple[Graphs, dict[str, int]]:
    """Return the near-minimal extensions of the thin parents, and the counts of all."""
    good, thin = survey(parents)
    counters = {"extensions_in_class": int(good.sum()), "thin_parents": int(thin.sum())}
    return near_minimal_extensions(parents[thin]), counters
