"""Listing the sets of cut-rank at most k, at a cost that follows their number.

The search puts blocks inside or outside the set. It keeps the adjacency matrix reduced by the r pivots found
so far between the two sides, so that the cut-rank exceeds r exactly when a reduced row of the inside meets
the outside. It branches on a vertex that the inside's rows reach: leaving that one out costs a pivot, and
only k can be spent. When the rows reach nothing new, the inside is a set of cut-rank r.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.plain import members
from rwd2.jit import kernel, lowest_bit, popcount
from rwd2.width.blocks import Blocks

_BRANCHES_A_CALL = 1 << 18
_SETS_A_CALL = 1 << 13
FIRST_SETS = 1 << 6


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
    kept = []
    for batch in low_batches(partition, k, size, deadline):
        kept.append(batch)
        most -= len(batch)
        if most < 0:
            return None
    sets = np.concatenate(kept)
    sets.sort()
    return sets


def low_batches(partition: Partition, k: int, size: int, deadline: Deadline) -> Iterator[Masks]:
    """Yield the `low_sets` in no order, a few at first and then ever more at a time."""
    rows, mates, free, leaders, singles = partition
    matrices = np.empty((k + 1, len(rows)), np.int64)
    matrices[0] = rows
    stack = np.empty((len(rows) + 2, 4), np.int64)
    stack[0] = 0, ~free, 0, 0
    depth, room = 1, FIRST_SETS
    while depth:
        deadline.check()
        found = np.empty(room, np.int64)
        depth, count = _search(mates, leaders, singles, size, matrices, stack, depth, found)
        yield found[:count].copy()
        room = min(4 * room, _SETS_A_CALL)


@kernel
def _push(stack: Masks, depth: int, inside: int, outside: int, rank: int, fresh: int) -> int:
    line = np.uint64(depth)
    stack[line, 0], stack[line, 1], stack[line, 2], stack[line, 3] = inside, outside, rank, fresh
    return depth + 1


@kernel
def _without_costly(matrix: Masks, mates: Masks, inside: int, outside: int, pivot: int, column: int) -> int:
    """Put blocks outside, in order, while taking one in would cost a pivot. Return the new outside.

    The matrix is first reduced by the row `pivot` at the bit `column`, which may be 0.
    """
    left = ~(inside | outside)
    while left:
        v = np.uint64(lowest_bit(left))
        if not (matrix[v] ^ (pivot if matrix[v] & column else 0)) & outside:
            break
        outside |= mates[v]
        left &= ~outside
    return outside


@kernel
def _without_barren(matrix: Masks, mates: Masks, singles: int, inside: int, outside: int) -> int:
    """Put singles outside, in order, while one would spend the last pivot and nothing could follow it.

    Most of the search is here: it rules out the sets of k singles without reducing a matrix for each.
    """
    left = ~(inside | outside)
    while left & -left & singles:
        single, row = left & -left, matrix[np.uint64(lowest_bit(left))]
        hit = row & outside
        if not hit or ~(
            inside | single | _without_costly(matrix, mates, inside | single, outside, row, hit & -hit)
        ):
            break
        outside |= single
        left ^= single
    return outside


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
    branches below it on the stack find theirs unchanged. `fresh` is what has come inside since the inside
    was last found as a set. Its other rows reach nothing, so they and the outside's are not kept up.
    """
    k = len(matrices) - 1
    count = 0
    for _ in range(_BRANCHES_A_CALL):
        if depth == 0 or count == len(found):
            break
        depth -= 1
        line = np.uint64(depth)
        inside, outside, rank, fresh = stack[line, 0], stack[line, 1], stack[line, 2], stack[line, 3]
        if not fresh:
            if rank == k:
                outside = _without_costly(matrices[k], mates, inside, outside, 0, 0)
            elif rank == k - 1 and not inside & ~singles and popcount(inside) < k:
                outside = _without_barren(matrices[k - 1], mates, singles, inside, outside)
            if not ~(inside | outside):
                continue
            fresh = mates[np.uint64(lowest_bit(~(inside | outside)))]
            depth = _push(stack, depth, inside, outside | fresh, rank, 0)
            inside |= fresh
        unread, reach = fresh, 0
        while popcount(inside & leaders) <= size:
            if unread:
                row = matrices[np.uint64(rank), np.uint64(lowest_bit(unread))]
                hit = row & outside
                if hit:
                    if rank == k:
                        break
                    before, after = matrices[np.uint64(rank)], matrices[np.uint64(rank + 1)]
                    column, left = hit & -hit, fresh | ~(inside | outside)
                    while left:
                        v = np.uint64(lowest_bit(left))
                        after[v] = before[v] ^ (row if before[v] & column else 0)
                        left &= left - 1
                    rank, unread, reach = rank + 1, fresh ^ (unread & -unread), 0
                    fresh = unread
                else:
                    unread, reach = unread & (unread - 1), reach | row
            elif reach & ~inside:
                unread = mates[np.uint64(lowest_bit(reach & ~inside))]
                if rank < k:
                    depth = _push(stack, depth, inside, outside | unread, rank, fresh)
                inside, fresh = inside | unread, fresh | unread
            else:
                if inside & ~singles or popcount(inside) > k:
                    found[count] = inside
                    count += 1
                if popcount(inside & leaders) < size and ~(inside | outside):
                    depth = _push(stack, depth, inside, outside, rank, 0)
                break
    return depth, count
