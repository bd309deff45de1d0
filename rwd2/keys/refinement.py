"""Colour refinement of the 3n symbols by hashing. Colours combine by sums, so no label counts.

Keys depend on every constant and rule here. A hash collision costs time, never exactness.
"""

from rwd2.graph.arrays import Masks
from rwd2.jit import kernel, scratch
from rwd2.keys.scheme import MAX_SYMBOLS
from rwd2.keys.words import HALF, LOW_HALF

_COLOUR_BITS, _SLOT_BITS = 48, 8
_SLOTS = 1 << _SLOT_BITS
_COLOUR_MASK, _SLOT_MASK = (1 << _COLOUR_BITS) - 1, _SLOTS - 1
# These masks change no index. They show numba that it is not negative, which saves a test.
_SYMBOL_INDEX, _LIST_INDEX = 127, LOW_HALF


@kernel
def mix(value: int) -> int:
    """Scramble 64 bits into 48. Sums of these never overflow, which numba would leave undefined."""
    value = (value ^ 0x2545F4914F6CDD1D) * 0x5851F42D4C957F2D
    value = (value ^ ((value >> HALF) & LOW_HALF)) * 0x369DEA0F31A53F85
    return (value >> (64 - _COLOUR_BITS)) & _COLOUR_MASK


@kernel
def _cell_sizes(colours: Masks, sizes: Masks) -> int:
    """Give the first symbol of each cell its size, and the others 0. Return the number of cells."""
    first = scratch(_SLOTS)
    for slot in range(_SLOTS):
        first[slot] = -1
    cells = 0
    for s in range(len(colours)):
        slot = (colours[s] >> (_COLOUR_BITS - _SLOT_BITS)) & _SLOT_MASK
        while first[slot] >= 0 and colours[first[slot] & _SYMBOL_INDEX] != colours[s]:
            slot = (slot + 1) & _SLOT_MASK
        cells += first[slot] < 0
        first[slot] = s if first[slot] < 0 else first[slot]
        sizes[s] = 0
        sizes[first[slot] & _SYMBOL_INDEX] += 1
    return cells


@kernel
def _recolour(colours: Masks, shown: Masks, ends: Masks) -> None:
    """Colour each word by its symbols, then each symbol by itself, its words and its vertex."""
    sums = scratch(MAX_SYMBOLS)
    for s in range(len(colours)):
        sums[s] = 3 * colours[s]
    start = 0
    for end in ends:
        word = 0
        for i in range(start, end):
            word += colours[shown[i & _LIST_INDEX] & _SYMBOL_INDEX]
        word = mix(word)
        for i in range(start, end):
            sums[shown[i & _LIST_INDEX] & _SYMBOL_INDEX] += word
        start = end
    for s in range(0, len(colours), 3):
        x, z, y = mix(sums[s]), mix(sums[s + 1]), mix(sums[s + 2])
        colours[s], colours[s + 1], colours[s + 2] = 2 * x + z + y, x + 2 * z + y, x + z + 2 * y


@kernel
def refine(colours: Masks, shown: Masks, ends: Masks, cells: int) -> tuple[int, int]:
    """Recolour until a round adds no cell to the `cells` that there were.

    Word i shows the symbols shown[ends[i − 1] : ends[i]]. Returns the number of cells, and a symbol in the
    cell to branch on: the smallest with a tie, and of those the least colour. That is −1 if nothing ties.
    """
    sizes = scratch(MAX_SYMBOLS)
    while True:
        _recolour(colours, shown, ends)
        before, cells = cells, _cell_sizes(colours, sizes)
        if cells == len(colours):
            return cells, -1
        if cells <= before:
            break
    target, least = 0, MAX_SYMBOLS + 1
    for s in range(len(colours)):
        if sizes[s] > 1 and (sizes[s] < least or (sizes[s] == least and colours[s] < colours[target])):
            target, least = s, sizes[s]
    return cells, target
