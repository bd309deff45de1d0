"""The sieve: every neighbourhood N for which H+N has rank-width two, without testing any (Lemmas 1 to 3).

H is prime, has rank-width two and at least five vertices. A set is low if it has cut-rank 2, and two
vertices or more on each side. Each node of a width-2 decomposition cuts V into three parts that are low or
single vertices, so the sieve lists those tripartitions, and reads the good N off them.
"""

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Graphs, Masks, Rows
from rwd2.jit import kernel, lowest_bit, popcount, scratch

Flags = NDArray[np.uint8]

MAX_GOOD = 1 << 13
_MAX_SETS = 1 << 11
_MAX_TRIPARTITIONS = 1 << 13
_LISTED, _BRANCHED, _GOOD = 1, 2, 4
_OVERFLOW = "A parent has more low sets than the sieve has room for."


@kernel
def _eliminate(vector: int, basis: int) -> int:
    return vector ^ basis if vector & basis & -basis else vector


@kernel
def _rank_of_four(p: int, q: int, r: int, s: int) -> int:
    q, r, s = _eliminate(q, p), _eliminate(r, p), _eliminate(s, p)
    r, s = _eliminate(r, q), _eliminate(s, q)
    return (p != 0) + (q != 0) + (r != 0) + ((s != 0) & (s != r))


@kernel
def _cut_basis(rows: Rows, side: int) -> tuple[int, int]:
    """Return two rows that span the cut of a low set. The second lacks the lowest bit of the first."""
    first = second = 0
    left = side
    while not second:
        row = rows[lowest_bit(left)] & ~side
        left &= left - 1
        first, second = (first, _eliminate(row, first)) if first else (row, 0)
    return first, second


@kernel
def _tripartitions(rows: Rows, flags: Flags, sets: Masks, parts: Masks) -> tuple[int, int]:
    """List the single vertices and the low sets of at most n/2 vertices, and the tripartitions.

    By Lemma 2 those low sets are all the unions of smaller ones. A tripartition is listed by its two
    smaller parts, as smallest | middle << 32, unless both are single vertices. Returns both counts.
    """
    n = len(rows)
    first, second = scratch(_MAX_SETS), scratch(_MAX_SETS)  # rows that span each set's cut
    count = found = 0
    for v in range(n):
        sets[count], first[count], second[count] = 1 << v, rows[v], 0
        count += 1
    for v in range(n):
        for w in range(v):
            sets[count], first[count], second[count] = 1 << v | 1 << w, rows[v], rows[w]
            count += 1

    is_low = scratch(_MAX_SETS)
    j = n
    while j < count:
        this, p, q = sets[j], first[j], second[j]
        for i in range(j):  # no branch in here, so it runs in vector registers
            rest = ~(this | sets[i])
            rank = _rank_of_four(p & rest, q & rest, first[i] & rest, second[i] & rest)
            is_low[i] = (rank <= 2) & (this & sets[i] == 0)
        for block in range(0, j, 32):
            hits = 0
            for i in range(32):
                hits |= is_low[block + i & _MAX_SETS - 1] << i
            hits &= (1 << min(j - block, 32)) - 1
            while hits:
                other = sets[block + lowest_bit(hits)]
                hits &= hits - 1
                small, middle = (other, this) if popcount(other) <= popcount(this) else (this, other)
                union = this | other
                if popcount(union) + popcount(middle) > n:
                    continue
                if count == _MAX_SETS or found == _MAX_TRIPARTITIONS:
                    raise RuntimeError(_OVERFLOW)
                parts[found] = small | middle << 32
                found += 1
                if 2 * popcount(union) <= n and not flags[union] & _LISTED:
                    flags[union] = _LISTED
                    sets[count] = union
                    first[count], second[count] = _cut_basis(rows, union)
                    count += 1
        j += 1
    return count, found


@kernel
def _is_branched(low: int, n: int, flags: Flags) -> bool:
    return popcount(low) <= max(3, n - 4) or flags[low] & _BRANCHED != 0


@kernel
def _add_space(rows: Rows, low: int, shift: int, flags: Flags, good: Masks, count: int) -> int:
    """Append to `good` what is new among the 16 vectors of W(low) + shift, and return the new count."""
    if count + 16 > len(good):
        raise RuntimeError(_OVERFLOW)
    p, q = _cut_basis(rows, low)
    r, s = rows[lowest_bit(p)] & low, rows[lowest_bit(q)] & low
    for across in (shift, shift ^ p, shift ^ q, shift ^ p ^ q):
        for vector in (across, across ^ r, across ^ s, across ^ r ^ s):
            good[count & MAX_GOOD - 1] = vector
            count += flags[vector & 0xFFFFFF] < _GOOD
            flags[vector & 0xFFFFFF] |= _GOOD
    return count


@kernel
def sieve(rows: Rows, flags: Flags, good: Masks) -> tuple[int, bool]:
    """List the good neighbourhoods of a parent. Return their number, and whether the parent is thin.

    The first 3n + 1 are 0 and the one-vertex syndromes, and the others give the prime extensions. `good` is
    MAX_GOOD long. `flags` has at least 2^n zeros, and is left so.
    """
    n = len(rows)
    everything = (1 << n) - 1
    sets, parts = scratch(_MAX_SETS), scratch(_MAX_TRIPARTITIONS)
    set_count, part_count = _tripartitions(rows, flags, sets, parts)

    # Lemma 2 leaves open the sets of n − 3 vertices and then those of n − 2, so go round twice.
    for _ in range(2):
        for pair in parts[:part_count]:
            small, middle = pair & everything, pair >> 32
            flags[small | middle] |= _BRANCHED
            if _is_branched(everything ^ small ^ middle, n, flags):
                flags[everything ^ small] |= _BRANCHED if popcount(small) > 1 else 0
                flags[everything ^ middle] |= _BRANCHED

    good[0] = 0
    for v in range(n):
        good[3 * v + 1], good[3 * v + 2], good[3 * v + 3] = rows[v], 1 << v, rows[v] | 1 << v
    count = 3 * n + 1
    for vector in good[:count]:
        flags[vector] |= _GOOD
    thin = True
    for low in sets[n:set_count]:
        thin &= popcount(low) < 6
        if _is_branched(everything ^ low, n, flags):
            count = _add_space(rows, low, 0, flags, good, count)
    for pair in parts[:part_count]:
        single, low = pair & everything, pair >> 32
        if popcount(single) == 1 and _is_branched(everything ^ single ^ low, n, flags):
            # W(A) + W(B) is W(A), added above, and one coset: that of the two syndromes at v that W(A) lacks.
            p, q = _cut_basis(rows, low)
            holds_z = single in (p, q, p ^ q)
            shift = rows[lowest_bit(single)] if holds_z else single
            count = _add_space(rows, low, shift, flags, good, count)

    for low in sets[:set_count]:
        flags[low] = flags[everything ^ low] = 0
    for vector in good[:count]:
        flags[vector] = 0
    return count, thin


@kernel
def _sieve_all(graphs: Graphs, flags: Flags, counts: Masks, thin: NDArray[np.bool_]) -> None:
    good = scratch(MAX_GOOD)
    for i in range(len(graphs)):
        count, thin[i] = sieve(graphs[i], flags, good)
        counts[i] = count - 3 * graphs.shape[1] - 1


def new_flags(order: int) -> Flags:
    """Return a table of flags for `sieve`, for parents of at most this order."""
    return np.zeros(1 << order, np.uint8)


def survey(graphs: Graphs) -> tuple[Masks, NDArray[np.bool_]]:
    """Return for each parent the number of its prime extensions of rank-width two, and whether it is thin."""
    counts, thin = np.empty(len(graphs), np.int64), np.empty(len(graphs), np.bool_)
    _sieve_all(np.require(graphs, np.int64, "CW"), new_flags(graphs.shape[1]), counts, thin)
    return counts, thin


def count_good(graphs: Graphs) -> Masks:
    """Return g(H) of Lemma 8 for each parent: the number of its prime extensions of rank-width two."""
    return survey(graphs)[0]


def good_extensions(rows: Rows) -> Masks:
    """Return, sorted, the neighbourhoods of a parent's prime extensions of rank-width two."""
    good = np.empty(MAX_GOOD, np.int64)
    count, _ = sieve(np.array(rows, np.int64), new_flags(len(rows)), good)
    return np.sort(good[3 * len(rows) + 1 : count])
