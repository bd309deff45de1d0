"""Linear rank-width at most k: of one graph, and of all extensions H+N of a parent at once."""

import numpy as np

from rwd2.classes.cuts import keep_narrow, require_table_room
from rwd2.classes.extensions import Answers, Extensions
from rwd2.classes.lines import LINE_WORDS, bit, fill, hold, join
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.graph.bitmask import eliminated, extend
from rwd2.jit import kernel, lowest_bit, scratch, scratch_table

_TABLE_WORDS = 1 << 24
_FEW = 16  # so many extensions of a parent are quicker to try one by one


@kernel
def _next_vertices(rows: Rows, side: int) -> tuple[int, int]:
    """Return the cut-rank of `side`, and the set of the vertices that can join it without raising that.

    They are those with a syndrome in the span of the cut's rows (Lemma 1 of docs/method.md).
    """
    basis, outside = scratch(64), ((1 << len(rows)) - 1) ^ side
    rank = free = 0
    while side:
        row = rows[lowest_bit(side)] & outside
        side &= side - 1
        for i in range(rank):
            row = eliminated(row, basis[i])
        basis[rank] = row
        rank += row != 0
    left = outside
    while left:
        x, z = rows[lowest_bit(left)] & outside, left & -left
        for i in range(rank):
            x, z = eliminated(x, basis[i]), eliminated(z, basis[i])
        free |= (left & -left) * ((x == 0) | (z == 0) | (x == z))
        left &= left - 1
    return rank, free


@kernel
def _has_order(rows: Rows, width: int, met: Masks, marks: Masks) -> bool:
    """Search depth first through the low prefixes. The marks are all zero before and after.

    A vertex that does not raise the cut-rank may as well come next: by submodularity, moving it forward
    raises no later cut.
    """
    everything = (1 << len(rows)) - 1
    stack = scratch(1024)
    stack[0], waiting, count, found = 0, 1, 0, False
    while waiting and not found:
        waiting -= 1
        side = stack[waiting]
        rank, free = _next_vertices(rows, side)
        choices = free & -free if free or rank == width else everything ^ side
        found = side == everything
        while choices:
            larger = side | (choices & -choices)
            choices &= choices - 1
            if not marks[larger]:
                marks[larger], met[count], stack[waiting] = 1, larger, larger
                count, waiting = count + 1, waiting + 1
    for side in met[:count]:
        marks[side] = 0
    return found


@kernel
def _fit(rows: Rows, width: int, holding: Masks, met: Masks, slots: Masks, table: Masks, out: Masks) -> None:
    """Write the line of the N for which the new vertex fits between two narrow orders, one from each end.

    The line of a set has the N for which it is a prefix with the new vertex still to come. slots[S] is where
    that ends in `table`; all are zero before and after.
    """
    words, everything = len(out), (1 << len(rows)) - 1
    fill(table[:words], -1)
    met[0], slots[0], count, done = 0, words, 1, 0
    while done < count:  # smaller sets come first
        side, line = met[done], table[done * words : (done + 1) * words]
        done += 1
        if not keep_narrow(rows, side, width, holding, line):
            continue
        rank, free = _next_vertices(rows, side)
        choices = free if rank == width else everything ^ side
        while choices:
            larger = side | (choices & -choices)
            choices &= choices - 1
            if not slots[larger]:
                met[count], slots[larger] = larger, (count + 1) * words
                fill(table[count * words : (count + 1) * words], 0)
                count += 1
            join(table[slots[larger] - words : slots[larger]], line, line)
    fill(out, 0)
    for side in met[:count]:
        one, other = slots[side], slots[everything ^ side]
        if other:
            join(out, table[one - words : one], table[other - words : other])
        slots[side] = 0


@kernel
def _decide(
    parents: Graphs, starts: Masks, sets: Masks, width: int, work: Masks, table: Masks, answers: Answers
) -> None:
    n = parents.shape[1]
    holding, line, child = scratch_table(32, LINE_WORDS), scratch(LINE_WORDS), scratch(64)[: n + 1]
    lanes = 64 * (len(table) >> n)
    for i in range(len(parents)):
        for start in range(starts[i], starts[i + 1], lanes):
            some = sets[start : min(start + lanes, starts[i + 1])]
            if len(some) > _FEW:
                hold(some, n, holding)
                _fit(parents[i], width, holding, work[0], work[1], table, line[: (len(some) + 63) >> 6])
                for j in range(len(some)):
                    answers[start + j] = bit(line, j)
            else:
                for j in range(len(some)):
                    extend(parents[i], some[j], child)
                    answers[start + j] = _has_order(child, width, work[0], work[1])


def of_linear_rank_width_at_most(extensions: Extensions, width: int) -> Answers:
    """Return, for each extension, whether its linear rank-width is at most `width`."""
    n = extensions.parents.shape[1]
    answers = np.ones(len(extensions), np.bool_)
    if n > 2 * width:  # else every cut has a side of at most `width` vertices
        require_table_room(n + 1)
        table = np.empty(min(LINE_WORDS << n, _TABLE_WORDS), np.int64)
        work = np.zeros((2, 2 << n), np.int64)
        _decide(extensions.parents, extensions.starts, extensions.sets, width, work, table, answers)
    return answers
