"""Twins, pendant and isolated vertices: what a graph can lose and keep its rank-width."""

from collections.abc import Sequence

from rwd2.deadline import Deadline
from rwd2.graph.plain import members


def strip(rows: Sequence[int], deadline: Deadline) -> tuple[int, list[tuple[int, int, int]]]:
    """Delete twins, pendant and isolated vertices while there are any. Return the core, and the pairs.

    A graph with an edge has the rank-width of its core, or 1 if that is empty. For each twin or pendant
    vertex, the pairs hold its partner, itself, and the cut-rank of the two when it went.

    >>> strip([0b010, 0b101, 0b010], Deadline(None))  # a path
    (0, [(1, 2, 1), (0, 1, 0)])
    """
    core, before = (1 << len(rows)) - 1, -1
    pairs = []
    while core != before:
        deadline.check()
        before = core
        seen: dict[int, int] = {}
        waiting = list(members(core))
        while waiting:
            v = waiting.pop()
            if not (core >> v) & 1:
                continue
            row = rows[v] & core
            if not row:
                core ^= 1 << v
                continue
            partner = _twin(v, row, core, seen) if row & (row - 1) else row.bit_length() - 1
            if partner != v:
                core ^= 1 << v
                pairs.append((partner, v, int((rows[partner] & core) != 0)))
                waiting.append(partner)
    return core, pairs


def _twin(v: int, row: int, core: int, seen: dict[int, int]) -> int:
    """Return a twin of v among the vertices seen so far, or record v and return it.

    `seen` holds open and closed neighbourhoods. One with a vertex that has since gone can match nothing.
    """
    for neighbourhood in (row, row | (1 << v)):
        twin = seen.get(neighbourhood, v)
        if twin != v and (core >> twin) & 1:
            return twin
        seen[neighbourhood] = v
    return v
