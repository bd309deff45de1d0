"""Lines: arrays with one bit for each neighbourhood N of a list, so that one step serves them all."""

from rwd2.graph.arrays import Masks
from rwd2.jit import kernel, lowest_bit, scratch

LINE_WORDS = 64


@kernel
def hold(sets: Masks, vertices: int, holding: Masks) -> None:
    """Make holding[v] the line of the N that hold v."""
    for word in range((len(sets) + 63) >> 6):
        some = sets[64 * word : 64 * word + 64]
        for v in range(vertices):
            bits = 0
            for i in range(len(some)):
                bits |= ((some[i] >> v) & 1) << i
            holding[v, word] = bits


@kernel
def bit(line: Masks, i: int) -> bool:
    return ((line[i >> 6] >> (i & 63)) & 1) == 1


@kernel
def fill(line: Masks, value: int) -> None:
    for word in range(len(line)):
        line[word] = value


@kernel
def join(line: Masks, first: Masks, second: Masks) -> None:
    """Add to `line` what is in both of the others."""
    for word in range(len(line)):
        line[word] |= first[word] & second[word]


@kernel
def keep_even(line: Masks, vectors: Masks, holding: Masks) -> bool:
    """Keep in `line` the N that meet each of the vectors evenly. Return whether any is left."""
    odd = scratch(LINE_WORDS)[: len(line)]
    for vector in vectors:
        fill(odd, 0)
        while vector:
            v = lowest_bit(vector)
            vector &= vector - 1
            for word in range(len(line)):
                odd[word] ^= holding[v, word]
        for word in range(len(line)):
            line[word] &= ~odd[word]
    left = 0
    for word in range(len(line)):
        left |= line[word]
    return left != 0
