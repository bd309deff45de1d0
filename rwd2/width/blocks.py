"""A graph of any size whose vertices are being joined into blocks, each a subtree of a decomposition.

A block of cut-rank r is represented by r of its vertices whose rows span its cut. Deleting the others
changes the cut-rank of no union of blocks, so the graph shrinks as the blocks grow.
"""

from collections.abc import Iterable, Sequence

from rwd2.graph.matrices import induced_rows
from rwd2.graph.plain import members
from rwd2.width.decomposition import Join, find_root


def spanning_vertices(rows: Sequence[int], side: int, other: int) -> int:
    """Return a least subset of `side` whose rows span all its rows, within the columns `other`.

    Small exact answers spend much of their time here, so it does without the calls of `gf2.Span`.
    """
    basis: dict[int, int] = {}
    kept = side
    while side:
        bit = side & -side
        side ^= bit
        row = rows[bit.bit_length() - 1] & other
        while (top := row.bit_length()) in basis:
            row ^= basis[top]
        if row:
            basis[top] = row
        else:
            kept ^= bit
    return kept


class Blocks:
    """A partition of a graph's vertices, which starts from single vertices, and the joins that made it.

    Attributes:
        representatives: For one vertex of each block, the set that represents the block.
        alive: The union of those sets.
        width: The largest cut-rank that a join has made.
    """

    def __init__(self, rows: Sequence[int]) -> None:
        self.rows = rows
        self.representatives = {v: 1 << v for v in range(len(rows))}
        self.alive = (1 << len(rows)) - 1
        self.joins: list[Join] = []
        self.width = 0
        self._above = list(range(len(rows)))

    def __len__(self) -> int:
        return len(self.representatives)

    @property
    def weight(self) -> int:
        """The number of representatives."""
        return self.alive.bit_count()

    def block(self, v: int) -> int:
        """Return the representatives of the block that holds v."""
        return self.representatives[find_root(self._above, v)]

    def join(self, v: int, w: int) -> None:
        """Unite the blocks that hold v and w."""
        v, w = find_root(self._above, v), find_root(self._above, w)
        union = self.representatives[v] | self.representatives.pop(w)
        self._above[w] = v
        self.alive ^= union
        self.representatives[v] = kept = spanning_vertices(self.rows, union, self.alive)
        self.alive |= kept
        self.joins.append(Join(v, w, rank := kept.bit_count()))
        if rank > self.width:
            self.width = rank

    def join_all(self, pairs: Iterable[tuple[int, int]]) -> None:
        for v, w in pairs:
            self.join(v, w)

    def window(self, inside: int) -> tuple["Blocks", list[int]]:
        """Return a small copy of the blocks whose representatives are `inside`, and its vertices.

        After those come just enough other vertices to give every subset of `inside` its true cut-rank.
        """
        vertices = [*members(inside), *members(spanning_vertices(self.rows, self.alive & ~inside, inside))]
        small = Blocks(induced_rows(self.rows, vertices))
        first: dict[int, int] = {}
        for i, v in enumerate(members(inside)):
            small._above[i] = root = first.setdefault(find_root(self._above, v), i)
            if root != i:
                small.representatives[root] |= small.representatives.pop(i)
        return small, vertices


def evenly(vertices: Sequence[int]) -> list[tuple[int, int]]:
    """Return the pairs that unite `vertices` in a balanced tree."""
    pairs: list[tuple[int, int]] = []
    while len(vertices) > 1:
        pairs += zip(vertices[::2], vertices[1::2], strict=False)
        vertices = vertices[::2]
    return pairs


def thirds(blocks: Blocks) -> list[tuple[int, int]]:
    """Return the pairs that unite the blocks in three balanced trees of about one weight, then those."""
    parts: list[list[int]] = [[], [], []]
    weights = [0, 0, 0]
    for v, block in sorted(blocks.representatives.items(), key=lambda item: -item[1].bit_count()):
        lightest = weights.index(min(weights))
        parts[lightest].append(v)
        weights[lightest] += block.bit_count()
    return [pair for part in (*parts, [part[0] for part in parts if part]) for pair in evenly(part)]
