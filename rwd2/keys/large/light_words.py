"""The light words of an isotropic system on up to 128 vertices. A word is x | (z << 128).

Elimination gives a basis with one or two pivots at each vertex of an *information set*. A word that uses the
rows of t such vertices shows a symbol at each. So a word of weight w uses at most w. With two such sets that
hardly meet, it uses only about w/2 in one of them, and there are far fewer such sums to try.
"""

import random
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, count, product
from operator import xor

import numpy as np

from rwd2.deadline import Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.arrays import Masks
from rwd2.graph.gf2 import Span
from rwd2.jit import kernel, popcount
from rwd2.keys.scheme import MAX_LARGE_KEY_VERTICES

SHIFT = MAX_LARGE_KEY_VERTICES
MAX_LIGHT_WORDS = 1 << 20
_ORDERS_TRIED = 12


def light_words(pairs: Sequence[tuple[int, int]], deadline: Deadline) -> Iterator[tuple[list[int], int]]:
    """Yield, for weight 1, 2, ..., the words that are not sums of lighter ones, and the dimension so far.

    `pairs` holds the syndromes of X and Z at each vertex. It ends when the words span the system.
    """
    basis, rng, span = _basis(pairs), random.Random(0), Span()
    trials = (_two_sets(basis, rng.sample(range(len(pairs)), len(pairs))) for _ in range(_ORDERS_TRIED))
    sets = min(trials, key=lambda two: len(two[0].keys() & two[1].keys()))
    overlap, (first, second) = len(sets[0].keys() & sets[1].keys()), map(_Sums, sets)
    for weight in count(1):
        both = weight + overlap - 1  # a word that uses more than this of the two sets together is heavier
        plan = [(first, both - both // 2), (second, both // 2)] if overlap < weight else [(first, weight)]
        found = set()
        for sums, most in plan:
            for word in sums.of_weight(weight, most, deadline):
                if span.reduced(word):
                    found.add(word)
                    if len(found) > MAX_LIGHT_WORDS:
                        raise UnfinishedError(
                            f"The graph has over {MAX_LIGHT_WORDS:,} words of weight {weight}."
                        )
        for word in found:
            if len(span) < len(pairs):
                span.add(word)
        yield list(found), len(span)
        if len(span) == len(pairs):
            return


def _basis(pairs: Sequence[tuple[int, int]]) -> list[int]:
    """Return a basis of the words: the sums of symbols that have the syndrome 0."""
    tagged = Span(
        (syndrome << (2 * SHIFT)) | (1 << (v + shift))
        for v, pair in enumerate(pairs)
        for syndrome, shift in zip(pair, (0, SHIFT), strict=True)
    )
    return [word for top, word in tagged.basis.items() if top <= 2 * SHIFT]


def _two_sets(basis: list[int], order: list[int]) -> list[dict[int, list[int]]]:
    first = _information_set(basis, [order])
    return [first, _information_set(basis, [[v for v in order if v not in first], list(first)])]


def _information_set(basis: list[int], groups: list[list[int]]) -> dict[int, list[int]]:
    """Return each vertex's pivot rows. Within a group, the vertices that get two come first."""
    rows, places, used = list(basis), dict[int, range](), 0
    for group, least in product(groups, (2, 1)):
        for v in group:
            bits = 1 << v, 1 << (v + SHIFT)
            if v in places or len({row & sum(bits) for row in rows[used:]} - {0}) < least:
                continue
            start = used
            for bit in bits:
                if found := [i for i in range(used, len(rows)) if rows[i] & bit]:
                    pivot, rows[found[0]] = rows[found[0]], rows[used]
                    rows = [row ^ pivot if row & bit else row for row in rows]
                    rows[used] = pivot
                    used += 1
            places[v] = range(start, used)
    return {v: rows[place.start : place.stop] for v, place in places.items()}


def _masks(words: Sequence[int]) -> Masks:
    """Return the words as the columns of an array: the two masks of x, then the two of z."""
    packed = b"".join(word.to_bytes(SHIFT // 4, "little") for word in words)
    return np.frombuffer(packed, "<i8").reshape(-1, 4).T.astype(np.int64, order="C")


class _Table:
    """The sums that use a few of the blocks, in order of the first that they use."""

    def __init__(self, blocks: list[list[int]], size: int) -> None:
        used = [(chosen, reduce(xor, parts, 0)) for chosen, parts in _choices(blocks, size)]
        self.words = [word for _, word in used]
        self.masks = _masks(self.words)
        self.ends = np.array([max(chosen, default=-1) + 1 for chosen, _ in used], np.int64)
        self.starts = np.searchsorted([min(chosen, default=0) for chosen, _ in used], range(len(blocks) + 1))
        """For each block, the first sum that uses none before it."""


def _choices(blocks: list[list[int]], size: int) -> Iterator[tuple[tuple[int, ...], tuple[int, ...]]]:
    for chosen in combinations(range(len(blocks)), size):
        for parts in product(*(blocks[i] for i in chosen)):
            yield chosen, parts


class _Sums:
    """The sums of rows of one information set. A *block* is the words that one vertex's rows span, but 0."""

    def __init__(self, rows: dict[int, list[int]]) -> None:
        self._blocks = [[*own, own[0] ^ own[1]] if len(own) == 2 else own for own in rows.values()]
        self._tables = [_Table(self._blocks, size) for size in range(3)]

    def of_weight(self, weight: int, most: int, deadline: Deadline) -> Iterator[int]:
        """Yield the words of this weight that use at most `most` blocks. The last four come from tables."""
        hits = np.empty((4 * len(self._tables[2].words) + 1024, 2), np.int64)
        for size in range(1, min(most, len(self._blocks)) + 1):
            inner, outer = self._tables[min(size, 2)], self._tables[min(max(size - 2, 0), 2)]
            for chosen, parts in _choices(self._blocks[:-4], max(size - 4, 0)):
                base, at = reduce(xor, parts, 0), outer.starts[max(chosen, default=-1) + 1]
                while at < len(outer.words):
                    deadline.check()
                    at, found = _scan(
                        _masks([base]), outer.masks, outer.ends, at, inner.masks, inner.starts, weight, hits
                    )
                    yield from (base ^ outer.words[i] ^ inner.words[j] for i, j in hits[:found].tolist())


@kernel
def _scan(
    base: Masks, outer: Masks, ends: Masks, at: int, inner: Masks, starts: Masks, weight: int, hits: Masks
) -> tuple[int, int]:
    """List the outer sums from `at` on and later inner sums that give this weight with `base`.

    Returns where to go on, which is before the end only if `hits` might fill up, and how many are listed.
    """
    found = 0
    while at < len(ends) and found + inner.shape[1] <= len(hits):
        start = starts[ends[at]]
        x, z, xs, zs = (
            base[0, 0] ^ outer[0, at],
            base[2, 0] ^ outer[2, at],
            inner[0, start:],
            inner[2, start:],
        )
        light = 0
        for j in range(len(xs)):  # only the first 64 vertices, in a loop that vectorises
            light += popcount((x ^ xs[j]) | (z ^ zs[j])) <= weight
        if light:
            high_x, high_z = base[1, 0] ^ outer[1, at], base[3, 0] ^ outer[3, at]
            for j in range(start, inner.shape[1]):
                low = popcount((x ^ inner[0, j]) | (z ^ inner[2, j]))
                hits[found, 0], hits[found, 1] = at, j
                found += low + popcount((high_x ^ inner[1, j]) | (high_z ^ inner[3, j])) == weight
        at += 1
    return at, found
