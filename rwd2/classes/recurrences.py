"""Rank-width and linear rank-width at most k, for many one-vertex extensions H+N at once.

Both are recurrences over the vertex sets S of H, with the new vertex x on the far side of the cut. A table
line holds one bit for each neighbourhood N. By Lemma 1 of docs/method.md, x raises the cut-rank of S unless
N meets evenly every a ⊆ S whose rows add up to zero across the cut.
"""

import numpy as np
from numpy.typing import NDArray

from rwd2.errors import LimitError
from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.bitmask import cut_rank, eliminated, extend
from rwd2.jit import kernel, lowest_bit, popcount, scratch

MAX_RECURRENCE_VERTICES = 22
_TABLE_WORDS = 1 << 22
_LINE_WORDS = 64
_FEW = 128  # so many graphs are quicker to try one by one, as most that a scan asks about are inside


@kernel
def _restrict(rows: Rows, side: int, width: int, holding: Masks, line: Masks) -> bool:
    """Clear from `line` the N for which `side` has cut-rank above `width`. Return whether any is left.

    holding[v] is the line of the N that hold v.
    """
    basis, null = scratch(64), scratch(64)  # a row of the cut, and from bit 32 up the rows that it sums
    rank = nullity = 0
    left = side
    while left:
        row = (rows[lowest_bit(left)] & ~side) | ((left & -left) << 32)
        left &= left - 1
        for i in range(rank):
            row = eliminated(row, basis[i])
        if (row << 32) == 0:
            null[nullity] = row >> 32
            nullity += 1
        elif rank == width:
            return False
        else:
            basis[rank] = row
            rank += 1
    odd = scratch(_LINE_WORDS)[: len(line)]
    for a in null[: nullity if rank == width else 0]:
        for word in range(len(line)):
            odd[word] = 0
        while a:
            v = lowest_bit(a)
            a &= a - 1
            for word in range(len(line)):
                odd[word] ^= holding[v, word]
        for word in range(len(line)):
            line[word] &= ~odd[word]
    left = 0
    for word in range(len(line)):
        left |= line[word]
    return left != 0


@kernel
def _join(line: Masks, first: Masks, second: Masks) -> None:
    for word in range(len(line)):
        line[word] |= first[word] & second[word]


@kernel
def _fill(line: Masks, value: int) -> None:
    for word in range(len(line)):
        line[word] = value


@kernel
def _trees(rows: Rows, width: int, holding: Masks, table: Masks, alive: NDArray[np.bool_]) -> None:
    """Leave in table[0] the N for which V, as a tree hanging from x, is branched."""
    everything = (1 << len(rows)) - 1
    narrow = scratch(_LINE_WORDS)[: table.shape[1]]
    for side in range(1, everything + 1):
        _fill(narrow, -1)
        alive[side] = _restrict(rows, side, width, holding, narrow)
        if not alive[side]:
            continue
        line, others = table[side], side & (side - 1)
        _fill(line, 0 if others else -1)
        part, joined = others, 0
        while part:
            if alive[part] & alive[side ^ part]:
                _join(line, table[part], table[side ^ part])
                joined += 1
                if (joined & (joined - 1)) == 0:  # now and then, see whether anything is still in doubt
                    doubt = 0
                    for word in range(len(line)):
                        doubt |= narrow[word] & ~line[word]
                    if not doubt:
                        break
            part = (part - 1) & others
        left = 0
        for word in range(len(line)):
            line[word] &= narrow[word]
            left |= line[word]
        alive[side] = left != 0
    if alive[everything]:
        _join(table[0], table[everything], table[everything])


@kernel
def _orders(rows: Rows, width: int, holding: Masks, table: Masks, alive: NDArray[np.bool_]) -> None:
    """Leave in table[0] the N for which x fits between two narrow orders, one from each end."""
    everything = (1 << len(rows)) - 1
    _fill(table[0], -1)
    alive[0] = True
    for side in range(everything + 1):  # alive[side] says that a smaller set has reached it
        if alive[side]:
            alive[side] = _restrict(rows, side, width, holding, table[side])
        left = everything ^ side if alive[side] else 0
        while left:
            larger = side | (left & -left)
            left &= left - 1
            if not alive[larger]:
                alive[larger] = True
                _fill(table[larger], 0)
            _join(table[larger], table[side], table[side])
    _fill(table[0], 0)
    for side in range(1, everything):
        if alive[side] & alive[everything ^ side]:
            _join(table[0], table[side], table[everything ^ side])
    if alive[everything]:
        _join(table[0], table[everything], table[everything])


@kernel
def _decide(
    rows: Rows, sets: Masks, width: int, linear: bool, holding: Masks, table: Masks, alive: NDArray[np.bool_]
) -> None:
    """Overwrite each N in `sets` with 1 if H+N has width at most `width`, and 0 if not."""
    for i in range(len(sets)):
        for v in range(len(rows)):
            holding[v, i >> 6] |= ((sets[i] >> v) & 1) << (i & 63)
    _fill(table[0], 0)
    if linear:
        _orders(rows, width, holding, table, alive)
    else:
        _trees(rows, width, holding, table, alive)
    for i in range(len(sets)):
        sets[i] = (table[0, i >> 6] >> (i & 63)) & 1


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
def _all_peel(rows: Rows, sets: Masks, width: int) -> bool:
    """Return whether greedy decompositions show that every H+N has rank-width at most `width`."""
    child = scratch(64)[: len(rows) + 1]
    for neighbours in sets:
        extend(rows, neighbours, child)
        shift = 0
        while not _peels(child, width, ((1 << width) - 1) << shift):
            shift += 1
            if shift + width > len(child):
                return False
    return True


def extensions_of_width_at_most(rows: Rows, sets: Masks, width: int, linear: bool) -> NDArray[np.bool_]:
    """Return, for each N in `sets`, whether H+N has rank-width, or linear rank-width, at most `width` ≥ 1."""
    n = len(rows)
    if n >= MAX_RECURRENCE_VERTICES:
        raise LimitError(f"This test takes at most {MAX_RECURRENCE_VERTICES} vertices, not {n + 1}.")
    if n < (2 * width + 1 if linear else 3 * width):  # no cut of a balanced order or tree can be wider
        return np.ones(len(sets), np.bool_)
    answers = np.array(sets, np.int64)
    if not linear and len(sets) <= _FEW and _all_peel(rows, answers, width):
        return np.ones(len(sets), np.bool_)
    lanes = 64 * min(_LINE_WORDS, _TABLE_WORDS >> n)
    for start in range(0, len(sets), lanes):
        batch = answers[start : start + lanes]
        words = (len(batch) + 63) // 64
        holding, table = np.zeros((n, words), np.int64), np.empty((1 << n, words), np.int64)
        _decide(rows, batch, width, linear, holding, table, np.zeros(1 << n, np.bool_))
    return answers == 1


def has_width_at_most(rows: Rows, width: int, linear: bool) -> bool:
    """Return whether a graph has rank-width, or linear rank-width, at most `width` ≥ 1."""
    others = rows[:-1] & ~((1 << len(rows)) >> 1)
    return len(rows) == 0 or bool(extensions_of_width_at_most(others, rows[-1:], width, linear)[0])
