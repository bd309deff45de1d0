"""Linear rank-width at most k: of one graph, and of many extensions H+N of a parent at once.

Both go through the *prefixes*: the sets that start an order of low cuts. By Lemma 1 of docs/method.md, a
vertex does not raise the rank of a cut iff one of its syndromes is in the span of the cut's rows.
"""

import numpy as np

from rwd2.classes.cuts import require_table_room
from rwd2.classes.extensions import Answers, Extensions
from rwd2.classes.lines import bit, fill, hold
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.graph.bitmask import eliminated, extend
from rwd2.jit import kernel, lowest_bit, scratch, scratch_table

_WORDS = 8  # in a line. It is fixed, so that a step on a line is one or two instructions
_FEW = 8  # so many extensions of a parent are quicker to try one by one


@kernel
def _free_vertices(rows: Rows, outside: int, basis: Masks) -> int:
    """Return the vertices that can cross a cut without raising its rank, given a basis of its rows."""
    x, z, free = scratch(32), scratch(32), 0
    for v in range(len(rows)):
        x[v], z[v] = rows[v] & outside, 1 << v
    for row in basis:
        for v in range(len(rows)):
            x[v], z[v] = eliminated(x[v], row), eliminated(z[v], row)
    for v in range(len(rows)):
        free |= ((x[v] == 0) | (z[v] == 0) | (x[v] == z[v])) << v
    return free & outside


@kernel
def _has_order(rows: Rows, width: int, met: Masks, marks: Masks) -> bool:
    """Search depth first through the prefixes. The marks are all zero before and after.

    A vertex that does not raise the cut-rank may as well come next: by submodularity, moving it forward
    raises no later cut.
    """
    everything = (1 << len(rows)) - 1
    stack, basis = scratch(1024), scratch(64)
    stack[0], waiting, count, side = 0, 1, 0, 0
    while waiting and side != everything:
        waiting, rank = waiting - 1, 0
        side = left = stack[waiting]
        while left:
            row = rows[lowest_bit(left)] & ~side
            left &= left - 1
            for i in range(rank):
                row = eliminated(row, basis[i])
            basis[rank], rank = row, rank + (row != 0)
        free = _free_vertices(rows, everything ^ side, basis[:rank])
        choices = free & -free if free or rank == width else everything ^ side
        while choices:
            larger = side | (choices & -choices)
            choices &= choices - 1
            if not marks[larger]:
                marks[larger], met[count], stack[waiting] = 1, larger, larger
                count, waiting = count + 1, waiting + 1
    for prefix in met[:count]:
        marks[prefix] = 0
    return side == everything


@kernel
def _cut(rows: Rows, side: int, holding: Masks, basis: Masks, raising: Masks) -> int:
    """Write a basis of the cut's rows and the line of the N whose column raises its rank. Return the rank."""
    column, columns = scratch(_WORDS), scratch_table(32, _WORDS)  # the entries of N in a row, and the basis
    rank, left = 0, side
    for word in range(_WORDS):
        raising[word] = 0
    while left:
        v = lowest_bit(left) & 31
        row, left = rows[v] & ~side, left & (left - 1)
        for word in range(_WORDS):
            column[word] = holding[v, word]
        for i in range(rank):
            used = -((row & basis[i] & -basis[i]) != 0)
            row ^= basis[i] & used
            for word in range(_WORDS):
                column[word] ^= columns[i, word] & used
        for word in range(_WORDS):
            columns[rank, word] = column[word]
            raising[word] |= column[word] & -(row == 0)
        basis[rank], rank = row, rank + (row != 0)
    return rank


@kernel
def _fit(rows: Rows, width: int, holding: Masks, met: Masks, slots: Masks, lines: Masks, out: Masks) -> None:
    """Write the line of the N for which the new vertex fits between two prefixes, one from each end.

    lines[i] has the N for which met[i] is a prefix, with the new vertex still to come. slots[met[i]] is
    i + 1, and all slots are zero before and after.
    """
    everything = (1 << len(rows)) - 1
    basis, line = scratch(64), scratch(_WORDS)
    fill(lines[0], -1)
    met[0], slots[0], count, done = 0, 1, 1, 0
    while done < count:  # smaller sets come first
        side, left = met[done], 0
        rank = _cut(rows, side, holding, basis, line)
        for word in range(_WORDS):
            line[word] = lines[done, word] & ~(line[word] & -(rank == width))
            lines[done, word] = line[word]
            left |= line[word]
        done += 1
        choices = everything ^ side if left else 0
        if left and rank == width:
            choices = _free_vertices(rows, choices, basis[:rank])
        while choices:
            larger = side | (choices & -choices)
            choices &= choices - 1
            slot = slots[larger]
            if slot:
                for word in range(_WORDS):
                    lines[slot - 1, word] |= line[word]
            else:
                for word in range(_WORDS):
                    lines[count, word] = line[word]
                met[count], slots[larger] = larger, count + 1
                count += 1
    fill(out, 0)
    for i in range(count):
        other = slots[everything ^ met[i]]
        for word in range(_WORDS if other else 0):
            out[word] |= lines[i, word] & lines[other - 1, word]
        slots[met[i]] = 0


@kernel
def _decide(
    parents: Graphs, starts: Masks, sets: Masks, width: int, work: Masks, lines: Masks, answers: Answers
) -> None:
    n = parents.shape[1]
    holding, line, child = scratch_table(32, _WORDS), scratch(_WORDS), scratch(64)[: n + 1]
    holding.fill(0)
    for i in range(len(parents)):
        for start in range(starts[i], starts[i + 1], 64 * _WORDS):
            some = sets[start : min(start + 64 * _WORDS, starts[i + 1])]
            if len(some) > _FEW:
                hold(some, n, holding)
                _fit(parents[i], width, holding, work[0], work[1], lines, line)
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
    if n > 2 * width and len(extensions):  # else every cut has a side of at most `width` vertices
        require_table_room(n + 1)
        work, lines = np.zeros((2, 2 << n), np.int64), np.empty((1 << n, _WORDS), np.int64)
        _decide(extensions.parents, extensions.starts, extensions.sets, width, work, lines, answers)
    return answers
