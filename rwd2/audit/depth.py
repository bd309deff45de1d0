"""Rank-depth by its definition: a tree of radius k whose inner nodes split the vertices with width k.

A set *hangs at height* 0 if it is one vertex. It hangs at height h + 1 if it has a partition into sets that
hang at height h, in which every union of parts has cut-rank at most k. The rank-depth is at most k when all
vertices hang at height k.
"""

import numpy as np
from numpy.typing import NDArray

from rwd2.audit.recurrences import rank_exceeds
from rwd2.graph.arrays import Masks, Rows
from rwd2.jit import allocating_kernel, kernel, scratch


@kernel
def _has_partition(whole: int, hangs: NDArray[np.bool_], low: NDArray[np.bool_], unions: Masks) -> bool:
    """Try each part for the least vertex left. With d parts chosen, `unions` begins with their 2ᵈ unions."""
    tried = scratch(64)
    unions[0] = depth = 0
    tried[0] = whole
    while depth >= 0:
        count = 1 << depth
        left = whole ^ unions[count - 1]
        if not left:
            return True
        part = tried[depth]
        if not part:
            depth -= 1
            continue
        tried[depth] = (part - 1) & left
        if hangs[part] and part & left & -left:
            i = 0
            while i < count and low[unions[i] | part]:
                unions[count + i] = unions[i] | part
                i += 1
            if i == count:
                depth += 1
                tried[depth] = left ^ part
    return False


@allocating_kernel
def has_rank_depth_at_most(rows: Rows, k: int) -> bool:
    everything = (1 << len(rows)) - 1
    low, hangs = np.zeros(everything + 1, np.bool_), np.zeros(everything + 1, np.bool_)
    unions = np.empty(everything + 1, np.int64)
    for side in range(everything + 1):
        low[side], hangs[side] = not rank_exceeds(rows, side, k), not side & (side - 1)
    for _ in range(k - 1):
        for side in range(everything, 0, -1):  # downwards, so that its subsets are still one height behind
            hangs[side] = hangs[side] or (low[side] and _has_partition(side, hangs, low, unions))
    return _has_partition(everything, hangs, low, unions)
