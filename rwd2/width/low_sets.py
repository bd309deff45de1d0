"""Listing the sets of cut-rank at most k, at a cost that follows their number.

The search puts blocks inside or outside the set. It keeps the adjacency matrix reduced by the r pivots found
so far between the two sides, so that the cut-rank exceeds r exactly when a reduced row of the inside meets
the outside. It branches on a vertex that the inside's rows reach: leaving that one out costs a pivot, and
only k can be spent. When the rows reach nothing new, the inside is a set of cut-rank r.
"""

from typing import NamedTuple

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.plain import members
from rwd2.jit import kernel, lowest_bit, popcount
from rwd2.width.blocks import Blocks

_BRANCHES_A_CALL = 1 << 18
_SETS_A_CALL = 1 << 13


class Partition(NamedTuple):
    """A snapshot of `Blocks` on at most 62 vertices, for kernels.

    Attributes:
        rows: The graph on the representatives.
        mates: For each representative, those of its block.
        free: The representatives of the blocks that may be joined.
        leaders: One representative of each of those blocks.
        singles: The leaders that have no other mate.
    """

    rows: Rows
    mates: Masks
    free: int
    leaders: int
    singles: int

    @classmethod
    def of(cls, blocks: Blocks, fixed: int = 0) -> "Partition":
        """Take the snapshot. The vertices in the set `fixed` only count towards cut-ranks."""
        mates = [1 << v for v in range(len(blocks.rows))]
        leaders = singles = 0
        for block in blocks.representatives.values():
            leaders |= block & -block
            if block & (block - 1):
                for v in members(block):
                    mates[v] = block
            else:
                singles |= block
        rows = np.array(blocks.rows, np.int64) & blocks.alive
        return cls(rows, np.array(mates, np.int64), blocks.alive & ~fixed, leaders & ~fixed, singles & ~fixed)


def low_sets(partition: Partition, k: int, size: int, most: int, deadline: Deadline) -> Masks | None:
    """Return, sorted, the unions of 1 to `size` free blocks that have cut-rank at most k.

    Sets of at most k singles always qualify, and are left out. Returns None if there are more than `most`.
    """
    rows, mates, free, leaders, singles = partition
    matrices = np.empty((k + 1, len(rows)), np.int64)
    matrices[0] = rows
    stack = np.empty((len(rows) + 2, 4), np.int64)
    stack[0] = 0, ~free, 0, True
    found = np.empty(_SETS_A_CALL, np.int64)
    batches = []
    depth = 1
    while depth:
        deadline.check()
        depth, count = _search(mates, leaders, singles, size, matrices, stack, depth, found)
        batches.append(found[:count].copy())
        most -= count
        if most < 0:
            return None
    sets = np.concatenate(batches)
    sets.sort()
    return sets


@kernel
def _push(stack: Masks, depth: int, inside: int, outside: int, rank: int, listed: int) -> int:
    stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3] = inside, outside, rank, listed
    return depth + 1


@kernel
def _search(
    mates: Masks,
    leaders: int,
    singles: int,
    size: int,
    matrices: Masks,
    stack: Masks,
    depth: int,
    found: Masks,
) -> tuple[int, int]:
    """Work on the branches in stack[:depth] for a while. Return the new depth, and the number of sets found.

    matrices[r] is the matrix after r pivots. A branch writes only to later ones than it started with, so the
    branches below it on the stack find theirs unchanged. `listed` marks an inside that has been found.
    """
    k = len(matrices) - 1
    count = 0
    for _ in range(_BRANCHES_A_CALL):
        if depth == 0 or count == len(found):
            break
        depth -= 1
        inside, outside, rank, listed = stack[depth, 0], stack[depth, 1], stack[depth, 2], stack[depth, 3]
        if listed:
            while rank == k and ~(inside | outside):
                v = lowest_bit(~(inside | outside))
                if not matrices[k, v] & outside:
                    break
                outside |= mates[v]
            if not ~(inside | outside):
                continue
            block = mates[lowest_bit(~(inside | outside))]
            depth = _push(stack, depth, inside, outside | block, rank, 1)
            inside |= block
        unread, reach = inside, 0
        while popcount(inside & leaders) <= size:
            if unread:
                row = matrices[rank, lowest_bit(unread)]
                if row & outside:
                    if rank == k:
                        break
                    column = lowest_bit(row & outside)
                    before, after = matrices[rank], matrices[rank + 1]
                    for v in range(len(mates)):
                        after[v] = before[v] ^ (row & -((before[v] >> column) & 1))
                    rank, unread, reach = rank + 1, inside, 0
                else:
                    unread, reach = unread & (unread - 1), reach | row
            elif reach & ~inside:
                unread = mates[lowest_bit(reach & ~inside)]
                if rank < k:
                    depth = _push(stack, depth, inside, outside | unread, rank, 0)
                inside |= unread
            else:
                if inside & ~singles or popcount(inside) > k:
                    found[count] = inside
                    count += 1
                if popcount(inside & leaders) < size:
                    depth = _push(stack, depth, inside, outside, rank, 1)
                break
    return depth, count
