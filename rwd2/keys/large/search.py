"""The canonical naming of a connected system with coloured symbols.

The tree is that of `rwd2.keys.canonize`. Heavy words are dear here, so it is tried after each weight, and
given up when it has too many leaves of which no two are images of each other. That number depends on the
class alone, and so does the weight that succeeds. Keys depend on every constant and rule here.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from math import inf, prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rwd2.deadline import Deadline
from rwd2.graph.arrays import X, Y, Z
from rwd2.graph.gf2 import Span
from rwd2.graph.plain import members
from rwd2.keys.group import close_orbits
from rwd2.keys.large.light_words import SHIFT, light_words

Colours = NDArray[np.uint64]

_MAX_LEAVES = 64


class Naming(NamedTuple):
    """For each canonical symbol the given one that it stands for, and the group of the given symbols."""

    symbols: list[int]
    generators: list[list[int]]
    group_order: int


def canonical_naming(syndromes: Sequence[int], colours: Sequence[int], deadline: Deadline) -> Naming:
    """Return the canonical naming of the system whose symbol s has syndromes[s] and colours[s]."""
    words: list[list[int]] = []
    for fresh, dimension in light_words(list(zip(syndromes[X::3], syndromes[Z::3], strict=True)), deadline):
        words += map(_shown, fresh)
        if fresh:
            with suppress(_TooManyLeavesError):
                most = inf if 3 * dimension == len(syndromes) else _MAX_LEAVES
                return _Tree(syndromes, colours, words, most, deadline).best()
    raise AssertionError


def _shown(word: int) -> list[int]:
    x, z = word & ((1 << SHIFT) - 1), word >> SHIFT
    return [3 * v + ((x >> v) & 1) + 2 * ((z >> v) & 1) - 1 for v in members(x | z)]


def named_graph(syndromes: Sequence[int], naming: list[int]) -> tuple[int, ...]:
    """Return the rows of the graph whose symbol t is naming[t], and amend `naming` as `rename` does."""
    order = len(naming) // 3
    span, rows = Span(), []
    for t in range(0, len(naming), 3):
        if not span.reduced(syndromes[naming[t + Z]] << order) >> order:
            naming[t + X], naming[t + Z] = naming[t + Z], naming[t + X]
        span.add((syndromes[naming[t + Z]] << order) | (1 << (t // 3)))
    for v, t in enumerate(range(0, len(naming), 3)):
        row = span.reduced(syndromes[naming[t + X]] << order)
        if (row >> v) & 1:
            naming[t + X], naming[t + Y] = naming[t + Y], naming[t + X]
        rows.append(row & ~(1 << v))
    return tuple(rows)


def _mix(values: Colours) -> Colours:
    values = (values ^ np.uint64(0x2545F4914F6CDD1D)) * np.uint64(0x5851F42D4C957F2D)
    values = (values ^ (values >> np.uint64(32))) * np.uint64(0x369DEA0F31A53F85)
    return values ^ (values >> np.uint64(29))


class _TooManyLeavesError(Exception):
    """These words tell too little apart."""


class _Leaf(NamedTuple):
    naming: list[int]
    path: list[int]


class _Tree:
    def __init__(
        self,
        syndromes: Sequence[int],
        colours: Sequence[int],
        words: list[list[int]],
        most: float,
        deadline: Deadline,
    ) -> None:
        self._syndromes, self._given, self._room, self._deadline = syndromes, colours, most, deadline
        self._shown = np.array([symbol for word in words for symbol in word])
        self._weights = np.array(list(map(len, words)))
        self._starts = np.cumsum(self._weights) - self._weights
        self._leaves: dict[tuple[tuple[int, ...], ...], list[_Leaf]] = defaultdict(list)
        self._generators = np.empty((0, len(colours)), np.int64)

    def best(self) -> Naming:
        self._visit(np.array(self._given, np.uint64), [])
        base = next(iter(self._leaves.values()))[0].path
        orbits = (self._orbits([s], base[:depth]) for depth, s in enumerate(base))
        order = prod(int(orbit.sum()) for orbit in orbits)
        return Naming(self._leaves[min(self._leaves)][0].naming, self._generators.tolist(), order)

    def _visit(self, colours: Colours, path: list[int]) -> int:
        """Walk the subtree, and return the depth of the node at which to go on."""
        colours, cell = self._refined(colours)
        if not cell:
            return self._leaf(colours, path)
        tried: list[int] = []
        for symbol in cell:
            if not (tried and self._orbits(tried, path)[symbol]):
                tried.append(symbol)
                singled = colours.copy()
                singled[[symbol]] = _mix(colours[[symbol]])
                if (depth := self._visit(singled, [*path, symbol])) < len(path):
                    return depth
        return len(path) - 1

    def _orbits(self, symbols: list[int], fixed: list[int]) -> NDArray[np.int64]:
        marked = np.zeros(len(self._given), np.int64)
        marked[symbols] = 1
        close_orbits(marked, self._generators, np.array(fixed, np.int64))
        return marked

    def _refined(self, colours: Colours) -> tuple[Colours, list[int]]:
        """Recolour until a round adds no cell. Also return the smallest tied cell of least colour, if any."""
        cells, before = len(np.unique(colours)), 0
        while cells > before:
            self._deadline.check()
            words = _mix(np.add.reduceat(colours[self._shown], self._starts))
            sums = _mix(colours)
            np.add.at(sums, self._shown, np.repeat(words, self._weights))
            own = _mix(sums).reshape(-1, 3)
            colours = (own + _mix(own.sum(axis=1, keepdims=True))).ravel()
            values, sizes = np.unique(colours, return_counts=True)
            cells, before = len(values), cells
        if cells == len(colours):
            return colours, []
        return colours, np.flatnonzero(colours == values[sizes == sizes[sizes > 1].min()][0]).tolist()

    def _leaf(self, colours: Colours, path: list[int]) -> int:
        triples = colours.reshape(-1, 3)
        vertices = np.argsort(triples.min(axis=1))
        naming = (3 * vertices[:, None] + np.argsort(triples[vertices], axis=1)).ravel().tolist()
        rows = named_graph(self._syndromes, naming)
        alike = self._leaves[rows, tuple(self._given[symbol] for symbol in naming)]
        for old in alike:
            images = np.array(old.naming)[np.argsort(naming)]
            if images[path].tolist() == old.path:
                self._generators = np.vstack([self._generators, images])
                return next(depth for depth, (s, t) in enumerate(zip(path, old.path, strict=True)) if s != t)
        alike.append(_Leaf(naming, path))
        self._room -= 1
        if self._room < 0:
            raise _TooManyLeavesError
        return len(path) - 1
