"""Deciding exactly whether a connected graph with at most 62 representatives has rank-width at most k.

A union of blocks is *titanic* if no partition of its blocks in three has only parts of smaller cut-rank.
By a lemma of [HO08], joining a titanic branched set into one block changes the answer neither for
k nor for any larger bound. So the search lists small sets first, joins the titanic ones and starts again on a
smaller graph. Only when none is left does it list the sets of up to half the blocks, which settles the
matter.
"""

import numpy as np

from rwd2.deadline import Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.bitmask import cut_rank
from rwd2.jit import kernel, lowest_bit, popcount
from rwd2.width.blocks import Blocks
from rwd2.width.branched import BranchedSets
from rwd2.width.low_sets import FIRST_SETS, Partition, low_batches, low_sets

MAX_SETS = 12_000_000
"""The most sets that the search stores. It then holds about 500 MB."""

_EARLY_SETS = 1 << 18
_MAX_PARTS = 1 << 14  # A set with more subsets of smaller cut-rank is taken not to be titanic.
_MAX_MISSES = 32  # So are the less likely sets, once this many have failed the test.


def decide(blocks: Blocks, k: int, deadline: Deadline) -> bool:
    """Return whether the rank-width is at most k. If so, `blocks` ends as one block, of width at most k."""
    size = first_size = 3 * k - 2  # the fewest single vertices that can be titanic at cut-rank k
    while True:
        partition = _join_pairs(blocks, 0)
        if len(blocks) == 1:
            return True
        half = len(blocks) // 2
        branched, third = _branched(partition, k, min(size, half), deadline)
        if third:
            blocks.join(branched.join(blocks, third), branched.join(blocks, partition.free ^ third))
            return True
        if size >= half:
            _join_titanic(blocks, partition, branched, deadline)  # for the sake of k + 1
            return False
        size = first_size if _join_titanic(blocks, partition, branched, deadline) else 2 * size


def _branched(partition: Partition, k: int, size: int, deadline: Deadline) -> tuple[BranchedSets, int]:
    """Return the branched sets of up to `size` blocks, and what `find_third` makes of them.

    Where a yes has many trees, the first few sets hold one. So these are tried, and may be all that return.
    """
    batches: list[Masks] = []
    count, tried = 0, FIRST_SETS // 4
    for batch in low_batches(partition, k, size, deadline):
        batches.append(batch)
        count += len(batch)
        if count > MAX_SETS:
            raise UnfinishedError(f"The search for width {k} needs more than {MAX_SETS:,} sets.")
        if 4 * tried <= count < _EARLY_SETS and partition.leaders.bit_count() <= 4 * k:
            tried = count
            branched = BranchedSets(partition, k, np.sort(np.concatenate(batches)), deadline)
            if third := branched.find_third():
                return branched, third
    low = np.concatenate(batches)
    del batches
    low.sort()
    branched = BranchedSets(partition, k, low, deadline)
    return branched, branched.find_third()


def simplify(blocks: Blocks, fixed: int, k: int, deadline: Deadline) -> None:
    """Join titanic branched sets that avoid the vertices in `fixed`, until no small one is found."""
    while True:
        partition = _join_pairs(blocks, fixed)
        low = low_sets(partition, k, 3 * k, MAX_SETS, deadline)
        if low is None:
            return
        if not _join_titanic(blocks, partition, BranchedSets(partition, k, low, deadline), deadline):
            return


def _join_pairs(blocks: Blocks, fixed: int) -> Partition:
    """Join two blocks whenever their union has no larger cut-rank than one of them. Return the result."""
    partition = Partition.of(blocks, fixed)
    rows, mates, leaders = partition.rows, partition.mates.copy(), partition.leaders
    pairs = np.empty((len(rows), 2), np.int64)
    count = _find_pairs(rows, mates, leaders, pairs)
    for v, w in pairs[:count].tolist():
        blocks.join(v, w)
    return Partition.of(blocks, fixed) if count else partition


def _join_titanic(blocks: Blocks, partition: Partition, branched: BranchedSets, deadline: Deadline) -> bool:
    """Join disjoint titanic sets, the likeliest first. Return whether there was one."""
    surplus = np.empty(len(branched.sets), np.int8)
    for start in range(0, len(surplus), 1 << 18):
        deadline.check()
        batch = slice(start, start + (1 << 18))
        _measure_surplus(partition.rows, partition.mates, branched.sets[batch], surplus[batch])
    likely = surplus > 0
    candidates = branched.sets[likely][np.argsort(-surplus[likely], kind="stable")]
    before, misses = len(blocks), 0
    while len(candidates) and misses < _MAX_MISSES:
        side = int(candidates[0])
        if _is_titanic(partition, side, deadline):
            branched.join(blocks, side)
            candidates = candidates[(candidates & side) == 0]
        else:
            candidates, misses = candidates[1:], misses + 1
    return len(blocks) < before


def _is_titanic(partition: Partition, side: int, deadline: Deadline) -> bool:
    rank = cut_rank(partition.rows, side)
    if rank == 0:
        return True
    parts = low_sets(
        partition._replace(free=side, singles=0), rank - 1, side.bit_count(), _MAX_PARTS, deadline
    )
    return parts is not None and not _has_three_parts(partition.rows, side, parts, rank)


@kernel
def _find_pairs(rows: Rows, mates: Masks, leaders: int, pairs: Masks) -> int:
    """Write successive pair joins to `pairs`, and return their number. Overwrites the leaders' `mates`."""
    count, before = 0, -1
    while count != before:
        before = count
        firsts = leaders
        while firsts:
            v = lowest_bit(firsts)
            rank = cut_rank(rows, mates[v])
            seconds = firsts & (firsts - 1)
            while seconds:
                w = lowest_bit(seconds)
                seconds &= seconds - 1
                joint = cut_rank(rows, mates[v] | mates[w])
                if joint <= rank or joint <= cut_rank(rows, mates[w]):
                    pairs[count, 0], pairs[count, 1] = v, w
                    count += 1
                    mates[v] |= mates[w]
                    leaders ^= 1 << w
                    rank = joint
            firsts &= (firsts - 1) & leaders
    return count


@kernel
def _measure_surplus(rows: Rows, mates: Masks, sets: Masks, surplus: np.ndarray) -> None:
    """Count each set's representatives beyond what three parts of smaller cut-rank could hold in any case."""
    for i in range(len(sets)):
        side = left = sets[i]
        heaviest = 0
        while left:
            heaviest = max(heaviest, popcount(mates[lowest_bit(left)]))
            left &= left - 1
        rank = cut_rank(rows, side)
        extra = popcount(side) - (heaviest if heaviest >= rank else 3 * (rank - 1))
        surplus[i] = extra if popcount(side) > heaviest else 0


@kernel
def _has_three_parts(rows: Rows, side: int, parts: Masks, rank: int) -> bool:
    """Return whether two disjoint `parts` leave of `side` a rest of cut-rank below `rank`."""
    largest = 0
    for part in parts:
        largest = max(largest, popcount(part))
    for first in parts:
        rest = side ^ first
        if first & side & -side and popcount(rest) <= 2 * largest:
            for second in parts:
                if second & rest & -rest and not second & first and cut_rank(rows, rest ^ second) < rank:
                    return True
    return False
