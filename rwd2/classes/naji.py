"""Circle graphs, by Naji's linear equations [Naj85].

A graph is a circle graph exactly when these equations over GF(2), in unknowns β(v, w) for v ≠ w, have a
solution:

* β(v, w) + β(w, v) = 1 for each edge vw;
* β(x, v) + β(x, w) = 0 for each edge vw and each x adjacent to neither;
* β(v, w) + β(w, v) + β(x, v) + β(x, w) = 1 for each x adjacent to non-adjacent v and w.

The first two kinds only say which unknowns are equal or opposite, so they are met by numbering the unknowns
that are left. The third kind goes to elimination.
"""

import numpy as np

from rwd2.classes.cuts import MAX_TABLE_VERTICES, require_table_room
from rwd2.classes.extensions import Answers
from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.jit import kernel, lowest_bit, scratch, scratch_table

_UNKNOWNS = MAX_TABLE_VERTICES**2
_WORDS = _UNKNOWNS // 64 + 1


@kernel
def _number_unknowns(rows: Rows, numbers: Masks) -> int:
    """Write the unknown that β(x, v) equals, or is one more than if x > v are adjacent. Return how many."""
    count = 0
    for x in range(len(rows)):
        left = ((1 << len(rows)) - 1) ^ (1 << x)
        while left:
            v = lowest_bit(left)
            waiting, adjacent = 1 << v, (rows[x] >> v) & 1
            while waiting:  # through the component of v among those that are not adjacent to x
                w = lowest_bit(waiting)
                numbers[x, w] = numbers[w, x] if adjacent and w < x else count
                left ^= 1 << w
                waiting = 0 if adjacent else (waiting | (rows[w] & ~rows[x])) & left
            count += not (adjacent and v < x)
    return count


@kernel
def _is_circle_graph(rows: Rows) -> bool:
    numbers = scratch_table(MAX_TABLE_VERTICES, MAX_TABLE_VERTICES)
    constant = _number_unknowns(rows, numbers)  # the constant term comes after the unknowns
    # basis[u] has least unknown u if led[u] is set.
    basis, led, equation = scratch_table(_UNKNOWNS, _WORDS), scratch(_UNKNOWNS), scratch(_WORDS)
    words = (constant >> 6) + 1
    for unknown in range(constant + 1):
        led[unknown] = 0
    for v in range(len(rows)):
        for w in range(v):
            common = 0 if (rows[v] >> w) & 1 else rows[v] & rows[w]
            while common:
                x = lowest_bit(common)
                common &= common - 1
                for word in range(words):
                    equation[word] = 0
                equation[constant >> 6] = (1 ^ (x > v) ^ (x > w)) << (constant & 63)
                for term in (numbers[v, w], numbers[w, v], numbers[x, v], numbers[x, w]):
                    equation[term >> 6] ^= 1 << (term & 63)
                for word in range(words):
                    while equation[word]:
                        lead = 64 * word + lowest_bit(equation[word])
                        if lead == constant:
                            return False
                        for i in range(word, words):
                            if not led[lead]:
                                basis[lead, i] = equation[i]
                            equation[i] ^= basis[lead, i]
                        led[lead] = 1
    return True


@kernel
def _decide(graphs: Graphs, answers: Answers) -> None:
    for i in range(len(graphs)):
        answers[i] = _is_circle_graph(graphs[i])


def are_circle_graphs(graphs: Graphs) -> Answers:
    """Return, for each graph, whether it is the intersection graph of some chords of a circle."""
    require_table_room(graphs.shape[1])
    _decide(graphs, answers := np.empty(len(graphs), np.bool_))
    return answers
