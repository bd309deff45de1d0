"""Circle graphs, by Naji's linear equations.

A graph is a circle graph exactly when these equations over GF(2), in unknowns β(v, w) for v ≠ w, have a
solution:

* β(v, w) + β(w, v) = 1 for each edge vw;
* β(x, v) + β(x, w) = 0 for each edge vw and each x adjacent to neither;
* β(v, w) + β(w, v) + β(x, v) + β(x, w) = 1 for each x adjacent to non-adjacent v and w.
"""

from rwd2.graph.arrays import Masks, Rows
from rwd2.jit import kernel, lowest_bit, scratch, scratch_table

MAX_CIRCLE_VERTICES = 22
_WORDS = 8  # of 63 bits, for the unknowns and then the constant term
_UNKNOWNS = 63 * _WORDS
_CONSTANT = _UNKNOWNS - 1


@kernel
def _is_consistent(terms: tuple[int, int, int, int, int], basis: Masks, led: Masks) -> bool:
    """Add an equation to an echelon basis, in which basis[u] has least unknown u if led[u] is set.

    The equation says that its terms add up to zero; a negative term is absent. Returns False on 1 = 0.
    """
    equation = scratch(_WORDS)
    for word in range(_WORDS):
        equation[word] = 0
    for term in terms:
        if term >= 0:
            equation[term // 63] ^= 1 << (term % 63)
    for word in range(_WORDS):
        while equation[word]:
            lead = 63 * word + lowest_bit(equation[word])
            if not led[lead]:
                led[lead] = 1
                for i in range(_WORDS):
                    basis[lead, i] = equation[i]
                return lead != _CONSTANT
            for i in range(_WORDS):
                equation[i] ^= basis[lead, i]
    return True


@kernel
def is_circle_graph(rows: Rows) -> bool:
    """Return whether a graph on at most 22 vertices is the intersection graph of some chords of a circle."""
    n = len(rows)
    if n > MAX_CIRCLE_VERTICES:
        raise ValueError("The test for circle graphs takes at most 22 vertices.")
    basis, led = scratch_table(_UNKNOWNS, _WORDS), scratch(_UNKNOWNS)
    for unknown in range(_UNKNOWNS):
        led[unknown] = 0
    for v in range(n):
        for w in range(v):
            vw, wv, adjacent = n * v + w, n * w + v, (rows[v] >> w) & 1
            if adjacent and not _is_consistent((vw, wv, -1, -1, _CONSTANT), basis, led):
                return False
            third = ((1 << n) - 1) & ~(rows[v] | rows[w]) if adjacent else rows[v] & rows[w]
            while third:
                xv, xw = n * lowest_bit(third) + v, n * lowest_bit(third) + w
                third &= third - 1
                if not _is_consistent(
                    (xv, xw, -1, -1, -1) if adjacent else (xv, xw, vw, wv, _CONSTANT), basis, led
                ):
                    return False
    return True
