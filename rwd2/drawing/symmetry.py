"""The automorphisms of a graph that a drawing could show as rotations and reflections of the plane.

A rotation through 1/k of a turn moves every vertex in a cycle of length k, but for one at the centre. A
reflection is an involution, and goes with a rotation if it conjugates it to its inverse.
"""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import pynauty
from numpy.typing import NDArray

from rwd2.graph.plain import Graph, members

Permutation: TypeAlias = tuple[int, ...]

_MAX_ELEMENTS = 1200
_MAX_ALIKE = 5


class Symmetry(NamedTuple):
    """A cyclic or dihedral group that acts on the vertices and on the complex plane.

    Element g sends vertex v to images[g, v], and the point z to turns[g]·z. From g = `rotations` on, the
    elements are reflections, and send z to turns[g]·z̄. The first of them has an upright axis.
    """

    images: NDArray[np.int64]
    turns: NDArray[np.complex128]
    rotations: int


def canonical_order(graph: Graph) -> list[int]:
    """Return the vertices in an order that lists isomorphic graphs alike."""
    return list(pynauty.canon_label(_for_nauty(graph)))


def no_symmetry(order: int) -> Symmetry:
    """Return the trivial group on `order` vertices."""
    return _symmetry([tuple(range(order))], None)


def plane_symmetries(graph: Graph, distances: NDArray[np.float64]) -> list[Symmetry]:
    """Return groups worth trying for a connected graph, largest first and the trivial one last.

    Of groups that move the vertices by the same distances, which are nearly always conjugate, one is kept.
    """
    identity = tuple(range(len(graph)))
    far = distances.tolist()
    kinds = [sum(row) for row in far]

    def footprint(*moves: Permutation) -> tuple[tuple[float, ...], ...]:
        return tuple(sorted((kinds[v], *(far[v][move[v]] for move in moves)) for v in identity))

    elements = _elements(graph)
    mirrors = [move for move in elements if move != identity and _then(move, move) == identity]
    rotations: dict[object, Permutation] = {}
    for move in elements:
        if _is_rotation(move):
            rotations.setdefault((_cycle_lengths(move)[-1], footprint(move, _then(move, move))), move)

    found: dict[object, tuple[list[Permutation], Permutation | None]] = {}
    for kind, rotation in rotations.items():
        powers = list(_powers(rotation))
        found[kind] = powers, None
        for mirror in mirrors:
            other = _then(mirror, rotation)
            if _then(other, other) == identity and mirror not in powers:
                found.setdefault((kind, frozenset([footprint(mirror), footprint(other)])), (powers, mirror))

    kept: Counter[tuple[int, bool]] = Counter()
    symmetries = []
    for powers, reflection in found.values():
        kept[shape := (len(powers), reflection is None)] += 1
        if kept[shape] <= _MAX_ALIKE:
            symmetries.append(_symmetry(powers, reflection))
    return sorted(symmetries, key=lambda symmetry: -len(symmetry.images))


def _symmetry(powers: Sequence[Permutation], mirror: Permutation | None) -> Symmetry:
    images = list(powers)
    turns = np.exp(2j * np.pi * np.arange(len(powers)) / len(powers))
    if mirror:
        images += [_then(mirror, power) for power in powers]
        turns = np.concatenate([turns, -turns])
    return Symmetry(np.array(images, np.int64), turns, len(powers))


def _for_nauty(graph: Graph) -> pynauty.Graph:
    return pynauty.Graph(len(graph), adjacency_dict={v: [*members(row)] for v, row in enumerate(graph.rows)})


def _then(first: Permutation, second: Permutation) -> Permutation:
    return tuple([second[v] for v in first])


def _powers(move: Permutation) -> Iterator[Permutation]:
    identity = power = tuple(range(len(move)))
    yield identity
    while (power := _then(power, move)) != identity:
        yield power


def _cycle_lengths(move: Permutation) -> list[int]:
    lengths, left = [], set(move)
    while left:
        v, length = left.pop(), 1
        while (v := move[v]) in left:
            left.remove(v)
            length += 1
        lengths.append(length)
    return sorted(lengths)


def _is_rotation(move: Permutation) -> bool:
    lengths = _cycle_lengths(move)
    return len(set(lengths[lengths[0] == 1 :])) <= 1


def _elements(graph: Graph) -> list[Permutation]:
    """Return the automorphisms, the identity first: a small group whole, or a fixed sample of a large one."""
    generators, mantissa, exponent, _, _ = pynauty.autgrp(_for_nauty(graph))
    generators = [tuple(generator) for generator in generators]
    elements = [tuple(range(len(graph)))]
    if exponent == 0 and mantissa <= _MAX_ELEMENTS:
        known = set(elements)
        for element in elements:
            fresh = {_then(element, generator) for generator in generators} - known
            known |= fresh
            elements += sorted(fresh)
        return elements

    # The product of all the generators is often a long cycle. Product replacement gives the rest.
    rng = random.Random(0)
    pool = [reduce(_then, rng.sample(generators, len(generators))[i:], elements[0]) for i in [0, 1] * 8]
    elements += generators + pool
    for _ in range(_MAX_ELEMENTS):
        i, j = rng.sample(range(len(pool)), 2)
        pool[i] = _then(_then(pool[i], pool[j]), rng.choice(generators))
        elements.append(pool[i])
    return list(dict.fromkeys(elements))
