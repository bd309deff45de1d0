"""All the mathematics that checking a certificate needs, straight from the definitions.

A graph is a dictionary from each vertex to the set of its neighbours, or for ranks the rows of its matrix.
This file imports nothing from rwd2.
"""

from collections.abc import Iterable
from functools import cache
from itertools import combinations

Vertex = int | str
Neighbours = dict[Vertex, set[Vertex]]


def complement(graph: Neighbours, v: Vertex) -> None:
    """Toggle the edges among the neighbours of v."""
    for w in graph[v]:
        graph[w] ^= graph[v] - {w}


def pivot(graph: Neighbours, v: Vertex, w: Vertex) -> None:
    """Pivot the edge vw."""
    for u in (v, w, v):
        complement(graph, u)


def delete(graph: Neighbours, v: Vertex) -> None:
    """Delete v."""
    for w in graph.pop(v):
        graph[w].remove(v)


def is_core(graph: Neighbours, vertices: set[Vertex]) -> bool:
    """Return whether `vertices` induce a graph that is not empty and has no twin, pendant or isolated vertex.

    Every pair in it then has cut-rank 2, and any decomposition of it has two leaves side by side.
    """
    around = {v: frozenset(graph[v] & vertices) for v in vertices}
    different = {*around.values(), *(around[v] | {v} for v in vertices)}
    return len(different) == 2 * len(vertices) > 0 and all(len(around[v]) > 1 for v in vertices)


def basis(rows: Iterable[int]) -> list[int]:
    """Return a basis of the span of `rows`, which are vectors over GF(2) written as integers."""
    by_length: dict[int, int] = {}
    for row in rows:
        while row.bit_length() in by_length:
            row ^= by_length[row.bit_length()]
        if row:
            by_length[row.bit_length()] = row
    return list(by_length.values())


def decomposition_width(rows: tuple[int, ...], joins: list[tuple[int, int]]) -> int | None:
    """Return the largest cut-rank of a part that arises as `joins` unite the vertices, two parts at a time.

    Returns None unless they make one tree. The rows of a part are spanned by those of its two halves.
    """
    parts = {v: (1 << v, basis([row])) for v, row in enumerate(rows)}
    part_of = list(range(len(rows)))
    width = int(any(rows))
    for v, w in joins:
        kept, gone = part_of[v], part_of[w]
        if kept == gone:
            return None
        (left, left_rows), (right, right_rows) = parts[kept], parts.pop(gone)
        outside = ~(left | right)
        parts[kept] = left | right, basis(row & outside for row in left_rows + right_rows)
        part_of = [kept if part == gone else part for part in part_of]
        width = max(width, len(parts[kept][1]))
    return width if len(parts) <= 1 else None


@cache
def has_width_two_tree(rows: tuple[int, ...]) -> bool:
    """Return whether a small graph has rank-width at most two, by building every set that has such a tree."""
    vertices = range(len(rows))
    built = {1 << v for v in vertices}
    for size in range(2, len(rows) + 1):
        for chosen in combinations(vertices, size):
            side = sum(1 << v for v in chosen)
            narrow = len(basis(rows[v] & ~side for v in chosen)) <= 2
            if narrow and any((part & side) == part and (side ^ part) in built for part in built):
                built.add(side)
    return (1 << len(rows)) - 1 in built
