"""The adaptive key for local classes of [Oum], Algorithm 3, and its variant for pivot classes.

nauty labels the coloured incidence graph of the words of L(G) of weight at most t. If every generator of its
group preserves all of L(G), the key is the row-reduced L(G) in nauty's order of vertices and symbols. If not,
t grows. Words, hashes and search are not those of rwd2's own key, so each is a second opinion on the other.

The incidence graph has the symbol P at v as vertex 3v + P, the coordinate v as 3n + v, and then the words.
A word is the mask of its symbols.

The paper used sparse nauty, which pynauty lacks. Dense nauty refines such graphs slowly, so the colours are
first split by a hash of each vertex's surroundings. No label enters the hash, so the group stays the same.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rwd2.errors import LimitError
from rwd2.graph.arrays import Graphs, Masks, Rows, Y
from rwd2.graph.bitmask import eliminated
from rwd2.jit import allocating_kernel, kernel, lowest_bit, popcount, scratch
from rwd2.keys.nauty import GENERATOR_LENGTH, GENERATOR_SPACE, Ints, add_edge, options, run_nauty
from rwd2.keys.words import HALF, LOW_HALF

MAX_ADAPTIVE_KEY_VERTICES = 20
_FIRST_CUTOFF = 5
_HASH_ROUNDS = 3
_HASH_BITS, _BUCKET_SHIFT = 40, 33
_HASH_MASK = (1 << _HASH_BITS) - 1


class PaperKeys(NamedTuple):
    """The paper's keys of some graphs."""

    keys: Graphs
    """For each graph, the n rows of its canonical generator matrix."""
    group_orders: NDArray[np.float64]
    """The order of each automorphism group, as nauty gives it: exact below 10¹⁰."""


def paper_keys(graphs: Graphs, pivot: bool = False) -> PaperKeys:
    """Return keys that are equal exactly for graphs in one local class, or pivot class, up to isomorphism."""
    if not 1 <= graphs.shape[1] <= MAX_ADAPTIVE_KEY_VERTICES:
        raise LimitError(
            f"The paper's key takes 1 to {MAX_ADAPTIVE_KEY_VERTICES} vertices, not {graphs.shape[1]}."
        )
    found = PaperKeys(np.empty(graphs.shape, np.int64), np.empty(len(graphs)))
    _adaptive_keys(np.ascontiguousarray(graphs), pivot, options(generators=True), *found)
    return found


@kernel
def _symbols(left: int, right: int) -> int:
    """Return the mask of the symbols of the word (left | right)."""
    word, support = 0, left | right
    while support:
        v = lowest_bit(support)
        support &= support - 1
        word |= 1 << (3 * v + ((left >> v) & 1) + 2 * ((right >> v) & 1) - 1)
    return word


@kernel
def _light_words(rows: Rows, cutoff: int, words: Masks) -> int:
    """Run through all non-zero words in Gray-code order, and list those of weight at most `cutoff`."""
    count = left = right = 0
    for step in range(1, 1 << len(rows)):
        left ^= step & -step
        right ^= rows[lowest_bit(step)]
        words[count] = left | (right << HALF)
        count += popcount(left | right) <= cutoff
    for i in range(count):
        words[i] = _symbols(words[i] & LOW_HALF, words[i] >> HALF)
    return count


@kernel
def _mix(value: int) -> int:
    """Return a hash of 40 bits, so that no sum of hashes overflows."""
    return (((value ^ (value >> 21)) * 0x2545F4914F6CDD1D) >> 24) & _HASH_MASK


@kernel
def _colour(n: int, words: Masks, pivot: bool, colours: Masks) -> None:
    """Colour the incidence graph. The top bits tell coordinates, symbols, Y if `pivot`, and words apart."""
    sums = scratch(64)
    for symbol in range(3 * n):
        colours[symbol] = _mix(1 + (pivot and symbol % 3 == Y))
    for _ in range(_HASH_ROUNDS):
        for symbol in range(3 * n):
            sums[symbol] = colours[symbol]
        for i in range(len(words)):
            total, left = 0, words[i]
            while left:
                total += colours[lowest_bit(left)]
                left &= left - 1
            colours[4 * n + i] = total = _mix(total)
            left = words[i]
            while left:
                sums[lowest_bit(left)] += total
                left &= left - 1
        for v in range(n):
            colours[3 * n + v] = _mix(sums[3 * v]) + _mix(sums[3 * v + 1]) + _mix(sums[3 * v + 2])
            for symbol in range(3 * v, 3 * v + 3):
                colours[symbol] = _mix(sums[symbol] + colours[3 * n + v])
    for vertex in range(len(colours)):
        kind = 3 if vertex >= 4 * n else 0 if vertex >= 3 * n else 1 + (pivot and vertex % 3 == Y)
        colours[vertex] = (kind << _HASH_BITS) | (colours[vertex] & _HASH_MASK)


@kernel
def _partition(colours: Masks, lab: Ints, ptn: Ints) -> None:
    """List the vertices by colour and mark the ends of the cells: a bucket sort, then an insertion sort."""
    starts = scratch(513)
    for bucket in range(513):
        starts[bucket] = 0
    for colour in colours:
        starts[(colour >> _BUCKET_SHIFT) + 1] += 1
    for bucket in range(512):
        starts[bucket + 1] += starts[bucket]
    for vertex, colour in enumerate(colours):
        lab[starts[colour >> _BUCKET_SHIFT]] = vertex
        starts[colour >> _BUCKET_SHIFT] += 1
    for place in range(len(lab)):
        moved, i = lab[place], place
        while i and colours[lab[i - 1]] > colours[moved]:
            lab[i] = lab[i - 1]
            i -= 1
        lab[i] = moved
    for place in range(len(lab)):
        ptn[place] = place + 1 < len(lab) and colours[lab[place]] == colours[lab[place + 1]]


@kernel
def _image_of_row(rows: Rows, v: int, images: Ints) -> int:
    """Return row v of [I | A] under a map of the symbols, with the right half from bit n on."""
    image, symbols = 0, _symbols(1 << v, rows[v])
    while symbols:
        w, symbol = divmod(images[lowest_bit(symbols)], 3)
        symbols &= symbols - 1
        image |= (((symbol + 1) & 1) << w) | (((symbol + 1) >> 1) << (w + len(rows)))
    return image


@kernel
def _preserves_space(rows: Rows, images: Ints) -> bool:
    """Return whether a map of the symbols sends every row of [I | A] into L(G)."""
    n = len(rows)
    for v in range(n):
        image = _image_of_row(rows, v, images)
        right = image >> n
        for w in range(n):
            right ^= rows[w] & -((image >> w) & 1)
        if right:
            return False
    return True


@kernel
def _write_key(rows: Rows, lab: Ints, images: Ints, key: Rows) -> None:
    """Write the reduced row-echelon form of L(G) with its coordinates and symbols in the order of `lab`."""
    n = len(rows)
    next_symbol = scratch(32)
    for place in range(n):
        next_symbol[lab[place] - 3 * n] = 3 * place
    for place in range(n, 4 * n):  # in a pivot key the Ys come last, and so stay Y
        images[lab[place]] = next_symbol[lab[place] // 3]
        next_symbol[lab[place] // 3] += 1
    for v in range(n):
        key[v] = _image_of_row(rows, v, images)
    for i in range(n):
        least = i
        for j in range(i, n):
            least = j if (key[j] & -key[j]) < (key[least] & -key[least]) else least
        key[i], key[least] = key[least], key[i]
        for j in range(n):
            if j != i:
                key[j] = eliminated(key[j], key[i])


@allocating_kernel
def _try_cutoff(rows: Rows, words: Masks, pivot: bool, block: int, key: Rows) -> float:
    """Write the key and return the order of the group, or 0 if a generator fails on the whole space."""
    n = len(rows)
    order = 4 * n + len(words)
    matrix = np.zeros((order, (order + 63) // 64), np.int64)
    for symbol in range(3 * n):
        add_edge(matrix, symbol, 3 * n + symbol // 3)
    for i in range(len(words)):
        left = words[i]
        while left:
            add_edge(matrix, lowest_bit(left), 4 * n + i)
            left &= left - 1
    colours, lab, ptn = np.empty(order, np.int64), np.empty(order, np.int32), np.empty(order, np.int32)
    _colour(n, words, pivot, colours)
    _partition(colours, lab, ptn)
    orbits = np.empty(order + GENERATOR_SPACE, np.int32)
    generators, group_order = run_nauty(matrix, lab, ptn, orbits, block, np.empty(matrix.shape, np.int64))
    for i in range(generators):
        if not _preserves_space(rows, orbits[order + i * GENERATOR_LENGTH :]):
            return 0.0
    _write_key(rows, lab, orbits, key)
    return group_order


@allocating_kernel
def _adaptive_keys(
    graphs: Graphs, pivot: bool, block: int, keys: Graphs, orders: NDArray[np.float64]
) -> None:
    n = graphs.shape[1]
    words = np.empty(1 << n, np.int64)
    for i in range(len(graphs)):
        for cutoff in range(min(n, _FIRST_CUTOFF), n + 1):
            count = _light_words(graphs[i], cutoff, words)
            orders[i] = _try_cutoff(graphs[i], words[:count], pivot, block, keys[i]) if count else 0.0
            if orders[i]:
                break
