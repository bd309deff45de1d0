"""The light words of a graph's isotropic system L.

L holds the word (a, aA) for every vertex set a. Here a word is one integer, a | (aA << HALF). At a vertex it
shows X (in a only), Z (in aA only), Y (in both) or nothing, and its weight is the number of symbols shown.
"""

from math import comb

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Masks, Rows
from rwd2.graph.bitmask import eliminated
from rwd2.jit import kernel, lowest_bit, popcount, scratch, scratch_lanes
from rwd2.jit.lanes import LANES, load, popcounts, store, true_lanes

HALF = 32
LOW_HALF = (1 << HALF) - 1
WORD_SHIFT, BIT_IN_WORD = 6, 63
"""In an array of masks, bit i is bit i & BIT_IN_WORD of the mask i >> WORD_SHIFT."""

_TABLED = 9
_TABLE_ROOM = (1 << _TABLED) + LANES
_SUBSETS = np.array(sorted(range(1 << _TABLED), key=int.bit_count), np.int32)  # by size, then by value
_CHOOSE = np.array([[comb(n, k) for k in range(_TABLED + 1)] for n in range(_TABLED + 1)])
_SMALLER = np.cumsum([0, *_CHOOSE[_TABLED]])  # how many subsets have fewer than k members
# These masks change no index. They show numba that it is not negative, which saves a test.
_SIZE_INDEX, _VERTEX_INDEX, _TABLE_INDEX = 15, 63, 1023


@kernel
def support(word: int) -> int:
    """Return the set of vertices where the word shows a symbol."""
    return (word | (word >> HALF)) & LOW_HALF


@kernel
def symbol_at(word: int, v: int) -> int:
    """Return the number 3v + P of the symbol P that the word shows at v."""
    return 3 * v + ((word >> v) & 1) + 2 * ((word >> (HALF + v)) & 1) - 1


@kernel
def image(columns: Masks, vector: int) -> int:
    """Return the image of `vector` under the linear map that sends e_v to columns[v]."""
    total = 0
    for v in range(len(columns)):
        total ^= columns[v] & -((vector >> v) & 1)
    return total


@kernel
def _tabulate_sums(columns: Masks, most: int, sums: NDArray[np.int32]) -> None:
    """List the sums of at most `most` of the first _TABLED columns, in the order of _SUBSETS.

    The sets of each size that end at v are v joined to the first few sets of the size before.
    """
    sums[0] = 0
    for size in range(1, min(most, _TABLED) + 1):
        for v in range(size - 1, _TABLED):
            column = columns[v] if v < len(columns) else 0
            source, target = _SMALLER[size - 1], _SMALLER[size] + _CHOOSE[v, size]
            for offset in range(0, _CHOOSE[v, size - 1], LANES):
                store(sums, target + offset, load(sums, source + offset) ^ column)


@kernel
def words_of_weight(rows: Rows, weight: int, residues: Masks, out: Masks) -> int:
    """List the words (a, aA) of this weight for which image(residues, a) is not zero.

    Returns their number, or −1 if `out` is too short. Since |a| ≤ weight, a is a set of high vertices, from
    a counter that skips the large ones, joined to each small enough set of the first vertices, from a table.
    """
    n = len(rows)
    low_b, low_residue = scratch_lanes(_TABLE_ROOM), scratch_lanes(_TABLE_ROOM)
    _tabulate_sums(rows, weight, low_b)
    _tabulate_sums(residues, weight, low_residue)

    # A step of the counter flips a run of bits, so sums over a run come from sums over prefixes.
    prefix = scratch(64)
    prefix[0] = 0
    for v in range(n):
        prefix[v + 1] = prefix[v] ^ (rows[v] | (residues[v] << HALF))

    count = high = sums = 0
    while True:
        spare = weight - popcount(high)
        end = _SMALLER[(min(spare, _TABLED) + 1) & _SIZE_INDEX]
        for start in range(0, end, LANES):
            shown = load(_SUBSETS, start) | high | (load(low_b, start) ^ sums)
            hits = true_lanes((popcounts(shown) == weight) & (load(low_residue, start) != (sums >> HALF)))
            while hits:
                i = (start + lowest_bit(hits)) & _TABLE_INDEX
                hits &= hits - 1
                if i < end and (_SUBSETS[i] >> n) == 0:
                    if count == len(out):
                        return -1
                    out[count] = high | _SUBSETS[i] | ((sums ^ low_b[i]) << HALF)
                    count += 1
        step = 1 << _TABLED if spare else high & -high
        high += step
        if high >> n:
            return count
        sums ^= prefix[lowest_bit(step) & _VERTEX_INDEX] ^ prefix[(lowest_bit(high) + 1) & _VERTEX_INDEX]


@kernel
def spanning_words(rows: Rows, out: Masks) -> tuple[int, bool]:
    """List, lightest first, the words that are not sums of lighter words. Return how many, and if all fit.

    Together they span L, so they pin it down. A weight with more words than `out` has room left for ends the
    list early. Either way the list depends on the local class alone.
    """
    n = len(rows)
    residues = scratch(64)[:n]  # a ↦ a modulo the words so far
    for v in range(n):
        residues[v] = 1 << v
    count = dimension = weight = 0
    while dimension < n:
        weight += 1
        found = words_of_weight(rows, weight, residues, out[count:])
        if found < 0:
            break
        for i in range(count, count + found):
            residue = image(residues, out[i])
            dimension += residue != 0
            for v in range(n):
                residues[v] = eliminated(residues[v], residue)
            if dimension == n:
                break
        count += found
    return count, dimension == n
