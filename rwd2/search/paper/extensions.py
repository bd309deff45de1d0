"""The three loops of [Oum] over every prime extension of every parent.

Each writes a verdict for the parent i and the neighbourhood N to verdicts[i, N], which starts as NOT_PRIME.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Graphs, Masks, Rows, Z
from rwd2.graph.bitmask import cut_rank, extend, reduce
from rwd2.jit import kernel, popcount, scratch
from rwd2.width.block_merging import has_rank_width_at_most_two

Verdicts: TypeAlias = NDArray[np.uint8]

NOT_PRIME, INSIDE, EXCLUDED, NOT_MINIMAL, NO_FOUR_SET = range(5)

VERTEX_MINOR_REDUCTIONS, PIVOT_MINOR_REDUCTIONS = 3, 2
"""How many of the reductions X, Z, Y at each vertex the test of minimality takes."""

_MAX_SMALL_SETS = 1820  # the sets of three or four of 15 vertices


@kernel
def _is_prime_extension(parent: Rows, neighbours: int) -> bool:
    """Geelen's lemma [Gee95]: the new vertex has two neighbours or more, and no twin."""
    twins = 0
    for v in range(len(parent)):
        twins += (neighbours & ~(1 << v)) == parent[v]
    return popcount(neighbours) >= 2 and not twins


@kernel
def _reduction_is_inside(rows: Rows, v: int, symbol: int) -> bool:
    reduced = scratch(64)
    reduce(rows, v, symbol, reduced)
    return has_rank_width_at_most_two(reduced[: len(rows) - 1])


@kernel
def _classify(child: Rows, reductions: int) -> int:
    """Return the verdict on a child from its own rank-width and then from that of its reductions."""
    if has_rank_width_at_most_two(child):
        return INSIDE
    for symbol in range(reductions):
        for v in range(len(child)):
            if not _reduction_is_inside(child, v, symbol):
                return NOT_MINIMAL
    return EXCLUDED


@kernel
def extend_layer(parents: Graphs, reductions: int, verdicts: Verdicts) -> None:
    """A layer whose frontier is kept: the deletions of the first and last old vertex, then the child."""
    n = parents.shape[1]
    child = scratch(64)[: n + 1]
    for i in range(len(parents)):
        for neighbours in range(1 << n):
            if _is_prime_extension(parents[i], neighbours):
                extend(parents[i], neighbours, child)
                passes = _reduction_is_inside(child, 0, Z) and _reduction_is_inside(child, n - 1, Z)
                verdicts[i, neighbours] = _classify(child, reductions) if passes else NOT_MINIMAL


@kernel
def _low_small_sets(parent: Rows, sets: Masks) -> int:
    """List the four-sets of a child that may have cut-rank at most two: those that have it in the parent."""
    n = len(parent)
    count = 0
    for size in (4, 3):
        for side in range(1 << n):
            if popcount(side) == size and cut_rank(parent, side) <= 2:
                sets[count] = side | ((4 - size) << n)
                count += 1
    return count


@kernel
def _has_low_set(child: Rows, sets: Masks) -> bool:
    for side in sets:
        if cut_rank(child, side) <= 2:
            return True
    return False


@kernel
def scan_layer(parents: Graphs, reductions: int, verdicts: Verdicts) -> int:
    """A layer that is searched for obstructions alone. Return the number of cached deletion tests.

    Two neighbourhoods that differ only at the last old vertex share the test of its deletion. For
    vertex-minors, every other old deletion is tested before the child. For pivot-minors only that of vertex 0
    is, and children on 15 or 16 vertices must have a four-set of cut-rank at most two.
    """
    n = parents.shape[1]
    child, sets = scratch(64)[: n + 1], scratch(_MAX_SMALL_SETS)
    needs_four_set = reductions == PIVOT_MINOR_REDUCTIONS and 15 <= n + 1 <= 16
    deletions = n - 1 if reductions == VERTEX_MINOR_REDUCTIONS else 1
    hits = 0
    for i in range(len(parents)):
        count = _low_small_sets(parents[i], sets) if needs_four_set else 0
        for shared in range(1 << (n - 1)):
            tested = passes = False
            for neighbours in (shared, shared | (1 << (n - 1))):
                if not _is_prime_extension(parents[i], neighbours):
                    continue
                extend(parents[i], neighbours, child)
                if needs_four_set and not _has_low_set(child, sets[:count]):
                    verdicts[i, neighbours] = NO_FOUR_SET
                    continue
                hits += tested
                if not tested:
                    tested, passes = True, _reduction_is_inside(child, n - 1, Z)
                v = 0
                while passes and v < deletions and _reduction_is_inside(child, v, Z):
                    v += 1
                verdicts[i, neighbours] = _classify(child, reductions) if v == deletions else NOT_MINIMAL
    return hits


def children(parents: Graphs, chosen: NDArray[np.bool_]) -> Graphs:
    """Return the extension of parent i by the neighbourhood N wherever chosen[i, N] holds."""
    n = parents.shape[1]
    which, neighbours = np.nonzero(chosen)
    return np.column_stack([parents[which] | (((neighbours[:, None] >> np.arange(n)) & 1) << n), neighbours])
