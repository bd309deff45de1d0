"""Circle graphs by their definition: a search for a chord diagram. The search solves Naji's equations."""

from rwd2.graph.arrays import Masks, Rows
from rwd2.jit import kernel, lowest_bit, popcount, scratch, scratch_table


@kernel
def _without_twins_and_leaves(rows: Rows) -> int:
    """Return the vertices left once twins and leaves are dropped. Their chords can always be added back."""
    kept, before = (1 << len(rows)) - 1, -1
    while kept != before:
        before = kept
        for v in range(len(rows)):
            spare = popcount(rows[v] & kept) <= 1
            for w in range(v):
                spare |= ((kept >> w) & 1) != 0 and not (rows[v] ^ rows[w]) & kept & ~((1 << v) | (1 << w))
            kept &= ~(spare << v)
    return kept


@kernel
def _has_diagram(rows: Rows, order: Masks) -> bool:
    """Add the chords in the given order, in every way that crosses the right earlier ones.

    With d chords drawn, gaps[d, i] is the set of chords with exactly one end before gap i. A new chord from
    gap i to gap j crosses those in gaps[d, i] ^ gaps[d, j].
    """
    gaps, tried = scratch_table(33, 66), scratch(33)
    gaps[0, 0] = tried[0] = depth = drawn = 0
    while depth < len(order):
        size, chord = 2 * depth + 1, 1 << order[depth]
        i, j = divmod(tried[depth], size)
        places = max(size - 1, 1)  # the last gap is the first again
        while i < places and (
            j < i or j >= places or (gaps[depth, i] ^ gaps[depth, j]) != (rows[order[depth]] & drawn)
        ):
            i, j = (i, j + 1) if j < places else (i + 1, i + 1)
        if i < places:
            tried[depth] = i * size + j + 1
            for gap in range(size + 2):
                old = gap - (gap > i) - (gap > j + 1)
                gaps[depth + 1, gap] = gaps[depth, old] | (chord if i < gap <= j + 1 else 0)
            depth, drawn = depth + 1, drawn | chord
            tried[depth] = 0
        elif depth:
            depth -= 1
            drawn ^= 1 << order[depth]
        else:
            return False
    return True


@kernel
def is_circle_graph(rows: Rows) -> bool:
    """Return whether a graph on at most 32 vertices is the intersection graph of some chords of a circle."""
    left = _without_twins_and_leaves(rows)
    order = scratch(32)
    while left:
        count, waiting = 0, left & -left
        while waiting:  # list a component so that each chord crosses an earlier one
            order[count] = lowest_bit(waiting)
            left ^= waiting & -waiting
            waiting = (waiting | rows[order[count]]) & left
            count += 1
        if not _has_diagram(rows, order[:count]):
            return False
    return True
