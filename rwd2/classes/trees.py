"""Rank-width at most k, by the subset recurrence [Oum09], for all extensions H+N of a parent at once.

A decomposition hangs from the new vertex, so its other sets lie in H. Each has a line of the N for which it
is *branched*: low, and one vertex or the disjoint union of two branched sets.
"""

import numpy as np

from rwd2.classes.cuts import keep_narrow, low_sets, require_table_room
from rwd2.classes.extensions import Answers, Extensions
from rwd2.classes.lines import LINE_WORDS, bit, fill, hold, join
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.graph.bitmask import cut_rank, extend
from rwd2.jit import kernel, lowest_bit, popcount, scratch, scratch_table
from rwd2.width.small import capped_width

_TABLE_WORDS = 1 << 24
_FEW = 32  # so many extensions of a parent are quicker to try one by one


@kernel
def _join_halves(side: int, larger: Masks, slots: Masks, table: Masks, narrow: Masks, line: Masks) -> None:
    """Add to `line` the N for which `side` is the union of two branched sets, until it fills `narrow`.

    One of the two is in `larger`. That list is run through, unless the subsets of `side` are fewer.
    """
    words, others = len(line), side & (side - 1)
    by_list = len(larger) < (1 << popcount(others))
    part, joined = 0, 0
    for tried in range(len(larger) if by_list else (1 << popcount(others)) - 1):
        part = larger[len(larger) - 1 - tried] if by_list else (part - 1) & others
        if (part & ~side) == 0 and slots[part] and slots[side ^ part]:
            one, other = slots[part], slots[side ^ part]
            join(line, table[one - words : one], table[other - words : other])
            joined += 1
            if (joined & (joined - 1)) == 0 and _covers(line, narrow):
                return


@kernel
def _branch(rows: Rows, width: int, holding: Masks, work: Masks, table: Masks, out: Masks) -> None:
    """Write the line of V. slots[S] is where the line of S ends in `table`; all are zero before and after."""
    words, everything = len(out), (1 << len(rows)) - 1
    lows, alive, slots = work[0, : low_sets(rows, width, work[0])], work[1], work[2]
    narrow, firsts = scratch(LINE_WORDS)[:words], scratch(64)
    count = 0  # of the sets that are branched for some N. Those of each size start at alive[firsts[size]]
    for size in range(1, len(rows) + 1):
        firsts[size] = count
        larger = alive[firsts[(size + 1) // 2] : count]
        for side in lows:
            if popcount(side) != size:
                continue
            line = table[count * words : (count + 1) * words]
            fill(narrow, -1)
            fill(line, -1 if size == 1 else 0)
            if keep_narrow(rows, side, width, holding, narrow):
                _join_halves(side, larger, slots, table, narrow, line)
                left = 0
                for word in range(words):
                    line[word] &= narrow[word]
                    left |= line[word]
                if left:
                    alive[count], slots[side] = side, (count + 1) * words
                    count += 1
    for word in range(words):
        out[word] = table[slots[everything] - words + word] if slots[everything] else 0
    for side in alive[:count]:
        slots[side] = 0


@kernel
def _covers(line: Masks, other: Masks) -> bool:
    missing = 0
    for word in range(len(line)):
        missing |= other[word] & ~line[word]
    return missing == 0


@kernel
def _peels(rows: Rows, width: int, start: int) -> bool:
    """Return whether a greedy decomposition has width at most `width`. A failure shows nothing.

    It takes off at most `width` vertices at a time, from `start` on, until two such sets are left.
    """
    n = len(rows)
    left = ((1 << n) - 1) ^ start
    while popcount(left) > 2 * width:
        members = scratch(64)
        count = 0
        for v in range(n):
            members[count] = 1 << v
            count += (left >> v) & 1
        size, chosen = width, (1 << width) - 1  # `chosen` runs through the subsets of one size, then the next
        while True:
            rest = left
            for i in range(count):
                rest ^= members[i] & -((chosen >> i) & 1)
            if cut_rank(rows, rest) <= width:
                break
            carried = chosen + (chosen & -chosen)
            chosen = carried | ((chosen ^ carried) >> (lowest_bit(chosen) + 2))
            if chosen >> count:
                size -= 1
                chosen = (1 << size) - 1
                if not size:
                    return False
        left = rest
    return True


@kernel
def _settle_each(rows: Rows, sets: Masks, width: int, answers: Answers) -> bool:
    """Try to answer for each H+N on its own. Return whether that has worked for all."""
    child = scratch(64)[: len(rows) + 1]
    for i in range(len(sets)):
        extend(rows, sets[i], child)
        answers[i] = width > 2 or capped_width(child) <= width
        shift = 0
        while width > 2 and not _peels(child, width, ((1 << width) - 1) << shift):
            shift += 1
            if shift + width > len(child):
                return False
    return True


@kernel
def _decide(
    parents: Graphs, starts: Masks, sets: Masks, width: int, work: Masks, table: Masks, answers: Answers
) -> None:
    n = parents.shape[1]
    holding, line = scratch_table(32, LINE_WORDS), scratch(LINE_WORDS)
    lanes = 64 * (len(table) >> n)
    for i in range(len(parents)):
        for start in range(starts[i], starts[i + 1], lanes):
            some = sets[start : min(start + lanes, starts[i + 1])]
            if len(some) > _FEW or not _settle_each(parents[i], some, width, answers[start:]):
                hold(some, n, holding)
                _branch(parents[i], width, holding, work, table, line[: (len(some) + 63) >> 6])
                for j in range(len(some)):
                    answers[start + j] = bit(line, j)


def of_rank_width_at_most(extensions: Extensions, width: int) -> Answers:
    """Return, for each extension, whether its rank-width is at most `width`."""
    n = extensions.parents.shape[1]
    answers = np.ones(len(extensions), np.bool_)
    if n >= max(3 * width, 1) and len(extensions):  # else no cut of a balanced tree can be wider
        require_table_room(n + 1)
        table = np.empty(min(LINE_WORDS << n, _TABLE_WORDS), np.int64)
        work = np.zeros((3, 1 << n), np.int64)
        _decide(extensions.parents, extensions.starts, extensions.sets, width, work, table, answers)
    return answers
