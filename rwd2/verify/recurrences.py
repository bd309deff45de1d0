"""Rank-width and linear rank-width by their recurrences over all vertex subsets. The search uses neither."""

import numpy as np

from rwd2.graph.arrays import Rows
from rwd2.jit import allocating_kernel, kernel, lowest_bit, scratch


@kernel
def rank_exceeds(rows: Rows, side: int, k: int) -> bool:
    """Return whether the cut between the set `side` and the rest has rank above k."""
    basis = scratch(64)
    rank = 0
    left = side
    while left:
        row = rows[lowest_bit(left)] & ~side
        left &= left - 1
        for i in range(rank):
            row = min(row, row ^ basis[i])
        if row:
            if rank == k:
                return True
            basis[rank] = row
            rank += 1
    return False


@allocating_kernel
def has_rank_width_at_most(rows: Rows, k: int) -> bool:
    """Return whether the rank-width is at most k.

    A set is *branched* if its cut-rank is at most k, and it is one vertex or the disjoint union of two
    branched sets. The answer is whether all vertices but the last make a branched set. Each branched set is
    tried with every earlier one, so only sets that the recurrence can reach are looked at.
    """
    n = len(rows)
    if n < 2:
        return True
    everything = (1 << n - 1) - 1
    seen = np.zeros(everything + 1, np.bool_)
    branched = np.empty(everything + 1, np.int64)
    count = 0
    for v in range(n - 1):
        if rank_exceeds(rows, 1 << v, k):
            return False
        branched[count] = 1 << v
        count += 1
    i = 0
    while i < count:
        if branched[i] == everything:
            return True
        for j in range(i):
            union = branched[i] | branched[j]
            if not (branched[i] & branched[j]) and not seen[union]:
                seen[union] = True
                if not rank_exceeds(rows, union, k):
                    branched[count] = union
                    count += 1
        i += 1
    return False
