"""The subset recurrence, run on the sets of small cut-rank alone.

A union of blocks is *branched* if it is one block, or has cut-rank at most k and is the disjoint union of two
branched sets. Any set of at most k singles is branched, so those are never stored. The others are kept in
numerical order, which puts each after its subsets.
"""

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import Masks
from rwd2.jit import kernel, lowest_bit, popcount
from rwd2.width.blocks import Blocks
from rwd2.width.low_sets import Partition

_WORK_A_CALL = 1 << 18


class BranchedSets:
    """The branched sets among `low`, the sorted result of `low_sets`, which is overwritten."""

    def __init__(self, partition: Partition, k: int, low: Masks, deadline: Deadline) -> None:
        self._partition, self._k, self._deadline = partition, k, deadline
        self._work = np.zeros(1, np.int64)
        read = kept = 0
        while read < len(low):
            deadline.check()
            read, kept = _keep_branched(low, read, kept, partition.mates, partition.singles, k, self._work)
        self.sets = low[:kept]

    def find_third(self) -> int:
        """Return a branched set whose complement is the union of two others, or 0 if there is none.

        A decomposition has a node whose three branches each hold at most half of the blocks. The largest
        holds a third, and is stored unless it is just k singles or fewer.
        """
        _, mates, free, leaders, singles = self._partition
        count = leaders.bit_count()
        thirds = self.sets
        if count > 3 * self._k:
            thirds = thirds[3 * np.bitwise_count(thirds & leaders) >= count]
        elif free == singles:
            return _lowest_members(free, count // 3)
        rests = free ^ thirds
        read = 0
        while read < len(rests):
            self._deadline.check()
            read, found = _find_divisible(rests, read, self.sets, mates, singles, self._k, self._work)
            if found:
                return int(thirds[read])
        return 0

    def join(self, blocks: Blocks, side: int) -> int:
        """Unite the blocks of `side`, a block or the union of two branched sets. Return a vertex of it."""
        v = (side & -side).bit_length() - 1
        _, mates, _, _, singles = self._partition
        if side != mates[v]:
            part = _find_part(side, self.sets, mates, singles, self._k, self._work)
            blocks.join(self.join(blocks, part), self.join(blocks, side ^ part))
        return v


@kernel
def _lowest_members(side: int, count: int) -> int:
    rest = side
    for _ in range(count):
        rest &= rest - 1
    return side ^ rest


@kernel
def _first_not_below(sets: Masks, start: int, end: int, bound: int) -> int:
    while start < end:
        middle = (start + end) >> 1
        if sets[middle] < bound:
            start = middle + 1
        else:
            end = middle
    return start


@kernel
def _is_branched(side: int, sets: Masks, singles: int, k: int) -> bool:
    if not side & ~singles and popcount(side) <= k:
        return True
    i = _first_not_below(sets, 0, len(sets), side)
    return i < len(sets) and sets[i] == side


@kernel
def _find_part(side: int, sets: Masks, mates: Masks, singles: int, k: int, work: Masks) -> int:
    """Return a branched part of `side` that leaves a branched rest, or 0. Adds its steps to work[0]."""
    work[0] += 1
    if not side & ~singles and popcount(side) <= 2 * k:
        return _lowest_members(side, popcount(side) // 2)
    left = side
    while left:
        work[0] += 1
        block = mates[lowest_bit(left)]
        if _is_branched(side ^ block, sets, singles, k):
            return block
        left ^= block
    i = 0
    while i < len(sets) and sets[i] < side:
        work[0] += 1
        stray = sets[i] & ~side
        if stray:  # Gallop to the next subset of `side`.
            for shift in (1, 2, 4, 8, 16, 32):
                stray |= stray >> shift
            subset = ((sets[i] | stray | ~side) + 1) & side
            stride = 1
            while i + stride < len(sets) and sets[i + stride] < subset:
                stride *= 2
            i = _first_not_below(sets, i + stride // 2 + 1, min(i + stride, len(sets)), subset)
        elif _is_branched(side ^ sets[i], sets, singles, k):
            return sets[i]
        else:
            i += 1
    return 0


@kernel
def _keep_branched(
    low: Masks, read: int, kept: int, mates: Masks, singles: int, k: int, work: Masks
) -> tuple[int, int]:
    """Move branched sets from low[read:] to the end of low[:kept] for a while. Return both new positions."""
    work[0] = 0
    while read < len(low) and work[0] < _WORK_A_CALL:
        side = low[read]
        if side == mates[lowest_bit(side)] or _find_part(side, low[:kept], mates, singles, k, work):
            low[kept] = side
            kept += 1
        read += 1
    return read, kept


@kernel
def _find_divisible(
    sides: Masks, read: int, sets: Masks, mates: Masks, singles: int, k: int, work: Masks
) -> tuple[int, bool]:
    """Look for a while in sides[read:] for a union of two branched sets. Return where it stopped, and why."""
    work[0] = 0
    while read < len(sides) and work[0] < _WORK_A_CALL:
        if _find_part(sides[read], sets, mates, singles, k, work):
            return read, True
        read += 1
    return read, False
