"""Edgeless vertex-minors, for all extensions H+N of a parent at once.

A *choice* is one symbol at each vertex, and its nullity is the dimension of the words that lie within it. A
graph has the edgeless graph on k vertices as a vertex-minor iff some choice has nullity k or more. If H has
none, those of H+N match the choices of H that have nullity k − 1 and N in the span of their syndromes.
"""

import numpy as np

from rwd2.classes.cuts import require_table_room
from rwd2.classes.extensions import Extensions
from rwd2.classes.lines import LINE_WORDS, bit, fill, hold, keep_even
from rwd2.graph.arrays import Graphs, Masks, Rows, X, Y, Z
from rwd2.graph.bitmask import eliminated
from rwd2.jit import kernel, scratch, scratch_table
from rwd2.keys.words import image

FREE, MINIMAL, OTHER = 0, 1, 2
"""H+N has no such minor; or it may be locally equivalent to an excluded pivot-minor; or neither."""

_SYNDROME = (1 << 32) - 1


@kernel
def _can_be_called_y(rows: Rows, symbols: Masks) -> bool:
    """Return whether a choice is an even set's word, but at isolated vertices (docs/method.md, Lemma 7)."""
    even = shows_x = joined = 0
    for v in range(len(rows)):
        even |= (symbols[v] == Z) << v
        shows_x |= (symbols[v] == X) << v
        joined |= rows[v]
    return ((image(rows, even) ^ shows_x) & joined) == 0


@kernel
def _cover(rows: Rows, k: int, holding: Masks, counting: bool, once: Masks, spoilt: Masks) -> None:
    """Mark in `once` the N in a choice's span, and in `spoilt` all that `counting` does not show minimal.

    A reduction by the symbol of a choice keeps its nullity, unless the vertex is isolated. So in an excluded
    pivot-minor there is one choice only, and it is Y at each vertex that has a neighbour.
    """
    n, words = len(rows), len(once)
    # At depth d, the syndromes of X and Z at the vertices from d on, less the span of the d chosen ones. From
    # bit 32 up they have the vertices whose rows they sum.
    x, z = scratch_table(32, 32), scratch_table(32, 32)
    symbols, nullities, null, line = scratch(32), scratch(32), scratch(32), scratch(LINE_WORDS)[:words]
    for v in range(n):
        x[0, v], z[0, v] = rows[v] | (1 << (32 + v)), 1 << v
    depth, symbols[0], nullities[0] = 0, -1, 0
    while depth >= 0:
        symbols[depth] += 1
        symbol, nullity = symbols[depth], nullities[depth]
        if symbol > Y:
            depth -= 1
            continue
        chosen = (x[depth, depth] if symbol != Z else 0) ^ (z[depth, depth] if symbol != X else 0)
        if not chosen & _SYNDROME:
            null[nullity], nullity, chosen = chosen >> 32, nullity + 1, 0
        if nullity + n - depth < k:
            continue
        if nullity < k and depth + 1 < n:
            for v in range(depth + 1, n):
                x[depth + 1, v] = eliminated(x[depth, v], chosen)
                z[depth + 1, v] = eliminated(z[depth, v], chosen)
            depth += 1
            symbols[depth], nullities[depth] = -1, nullity
            continue
        fill(line, -1)
        keep_even(line, null[: nullity if nullity < k else 0], holding)
        hopeless = -1 if not counting or nullity == k or not _can_be_called_y(rows, symbols) else 0
        unspoilt = 0
        for word in range(words):
            spoilt[word] |= line[word] & (once[word] | hopeless)
            once[word] |= line[word]
            unspoilt |= ~spoilt[word]
        if not unspoilt:
            return


@kernel
def _judge(parents: Graphs, starts: Masks, sets: Masks, k: int, counting: bool, verdicts: Masks) -> None:
    holding, once, spoilt = scratch_table(32, LINE_WORDS), scratch(LINE_WORDS), scratch(LINE_WORDS)
    for i in range(len(parents)):
        for start in range(starts[i], starts[i + 1], 64 * LINE_WORDS):
            some = sets[start : min(start + 64 * LINE_WORDS, starts[i + 1])]
            words = (len(some) + 63) >> 6
            hold(some, parents.shape[1], holding)
            fill(once[:words], 0)
            fill(spoilt[:words], 0)
            _cover(parents[i], k, holding, counting, once[:words], spoilt[:words])
            for j in range(len(some)):
                verdicts[start + j] = OTHER if bit(spoilt, j) else MINIMAL if bit(once, j) else FREE


def verdicts(extensions: Extensions, k: int, counting: bool = False) -> Masks:
    """Return each extension's verdict on the edgeless graph with k ≥ 2. Only `counting` finds the minimal."""
    n = extensions.parents.shape[1]
    found = np.full(len(extensions), FREE, np.int64)
    if n + 1 >= k:
        require_table_room(n + 1)
        _judge(extensions.parents, extensions.starts, extensions.sets, k, counting, found)
    return found
