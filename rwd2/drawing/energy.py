"""Kernels that measure how bad a straight-line drawing is, and improve it without breaking its symmetry.

Points are complex numbers, and an edge would like to have length 1. The *energy* of a drawing adds up

* stress: for each two vertices, the squared relative error of their distance, against that in the graph;
* crowding: for each vertex nearer than `ROOM` to an edge not its own, a term that grows without bound;
* a fixed price for each crossing.

`images`, `turns` and `rotations` are the fields of a `Symmetry`.
"""

from math import sqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Masks
from rwd2.jit import kernel

Points: TypeAlias = NDArray[np.complex128]
Distances: TypeAlias = NDArray[np.float64]

ROOM = 0.45
_TINY = 1e-9


@kernel
def _square(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@kernel
def _cross(a: complex, b: complex) -> float:
    return a.real * b.imag - a.imag * b.real


@kernel
def _squared_gap(point: complex, a: complex, b: complex) -> float:
    """Return the squared distance from a point to the segment ab."""
    along, to = b - a, point - a
    share = (to.real * along.real + to.imag * along.imag) / (_square(along) + _TINY)
    share = 0.0 if share < 0.0 else 1.0 if share > 1.0 else share
    return _square(to - complex(share * along.real, share * along.imag))


@kernel
def clearance(points: Points, edges: Masks) -> float:
    """Return the least distance from a vertex to an edge that is not its own, or 1 if that is less."""
    least = 1.0
    for e in range(len(edges)):
        for v in range(len(points)):
            if v != edges[e, 0] and v != edges[e, 1]:
                gap = _squared_gap(points[v], points[edges[e, 0]], points[edges[e, 1]])
                least = gap if gap < least else least
    return sqrt(least)


@kernel
def energy(points: Points, edges: Masks, distances: Distances, crossing_price: float, chosen: Masks) -> float:
    """Return the sum of the terms of the energy that involve one of the distinct vertices `chosen`."""
    total = 0.0
    for e in range(len(edges)):
        v, w, touched = edges[e, 0], edges[e, 1], False
        for u in chosen:
            touched |= (u == v) | (u == w)
        a, b = points[v], points[w]
        for i in range(len(points) if touched else len(chosen)):
            u = i if touched else chosen[i]
            gap = _squared_gap(points[u], a, b)
            if gap < ROOM * ROOM and u != v and u != w:
                excess = ROOM / sqrt(gap + _TINY) - 1.0
                total += excess * excess
        for f in range(len(edges) if touched and crossing_price else 0):
            c, d = points[edges[f, 0]], points[edges[f, 1]]
            if (_cross(b - a, c - a) * _cross(b - a, d - a) < -_TINY) & (
                _cross(d - c, a - c) * _cross(d - c, b - c) < -_TINY
            ):
                twice = False
                for u in chosen:
                    twice |= (u == edges[f, 0]) | (u == edges[f, 1])
                total += crossing_price / 2 if twice else crossing_price
    for i in range(len(chosen)):
        v = chosen[i]
        for j in range(len(points) + i):  # every vertex, then again the chosen ones that have counted v
            w = j if j < len(points) else chosen[j - len(points)]
            if w != v:
                strain = sqrt(_square(points[v] - points[w])) / distances[v, w] - 1.0
                total += strain * strain if j < len(points) else -strain * strain
    return total


@kernel
def relax(
    points: Points, distances: Distances, sweeps: int, images: Masks, turns: Points, rotations: int
) -> None:
    """Make the drawing symmetric and lower its stress, by majorization one orbit at a time."""
    for _ in range(sweeps):
        for v in range(len(points)):
            pull, weights = 0j, 0.0
            for w in range(len(points)):
                if w != v:
                    away, weight = points[v] - points[w], 1.0 / (distances[v, w] * distances[v, w])
                    pull += weight * (points[w] + away * (distances[v, w] / sqrt(_square(away) + _TINY)))
                    weights += weight
            _place_orbit(points, v, pull * (1.0 / weights), images, turns, rotations)


@kernel
def _place_orbit(
    points: Points, v: int, target: complex, images: Masks, turns: Points, rotations: int
) -> None:
    """Put v as near to `target` as its stabilizer allows, and the rest of its orbit at the images of that."""
    total, count = 0j, 0
    for g in range(len(images)):
        if images[g, v] == v:
            total += turns[g] * (target if g < rotations else target.conjugate())
            count += 1
    point = total * (1.0 / count)
    for g in range(len(images)):
        points[images[g, v]] = turns[g] * (point if g < rotations else point.conjugate())


@kernel
def anneal(
    points: Points,
    edges: Masks,
    distances: Distances,
    crossing_price: float,
    steps: Points,
    tolerance: float,
    orbits: Masks,
    images: Masks,
    turns: Points,
    rotations: int,
) -> None:
    """Move each orbit in turn by each step of a row of `steps`, keeping the moves that lower the energy.

    A line of `orbits` is a size and then that many vertices. A move may at first raise the energy by
    `tolerance` a vertex, which falls to nothing by the last row.
    """
    for row in range(len(steps)):
        line = row % len(orbits)
        orbit = orbits[line, 1 : 1 + orbits[line, 0]]
        slack = tolerance * len(orbit) * (1.0 - (row + 1) / len(steps))
        current = energy(points, edges, distances, crossing_price, orbit)
        for step in steps[row]:
            before = points[orbit[0]]
            _place_orbit(points, orbit[0], before + step, images, turns, rotations)
            after = energy(points, edges, distances, crossing_price, orbit)
            if after < current + slack:
                current = after
            else:
                _place_orbit(points, orbit[0], before, images, turns, rotations)
