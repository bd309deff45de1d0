"""The answer to "what is the rank-width?": a tree that gives an upper bound, and a lower bound."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from rwd2.graph.plain import Graph, members


class Join(NamedTuple):
    """The step that unites the set holding v with the set holding w. `rank` is the cut-rank of the union."""

    v: int
    w: int
    rank: int


class TreeEdge(NamedTuple):
    """An edge of a decomposition: its two nodes, and the cut-rank of the leaves on either side of it."""

    child: int
    parent: int
    rank: int


class Bounds(NamedTuple):
    """Bounds on a rank-width."""

    lower: int
    upper: int

    def __str__(self) -> str:
        return str(self.upper) if self.lower == self.upper else f"{self.lower}..{self.upper}"

    def at_most(self, k: int) -> str:
        """Return what the bounds say to "is it at most k?"."""
        return "yes" if self.upper <= k else "no" if self.lower > k else "unknown"

    def settle(self, at_most: int | None) -> bool:
        """Return whether the bounds give the width, or with `at_most` a yes or a no."""
        return self.lower == self.upper if at_most is None else self.at_most(at_most) != "unknown"


@dataclass(frozen=True)
class RankDecomposition:
    """A tree whose leaves are the vertices of a graph, with what is known of the graph's rank-width.

    Nodes are numbers. On n vertices, node v < n is the leaf of the vertex `graph.labels[v]`, and node n + i
    has the two children `merges[i]`. The last node is the root.

    Attributes:
        graph: The graph.
        merges: The children of each inner node.
        ranks: For each node, the cut-rank of the set of leaves below it.
        lower: A lower bound on the rank-width. It equals `width` unless a limit stopped the search.
    """

    graph: Graph = field(repr=False)
    merges: tuple[tuple[int, int], ...]
    ranks: tuple[int, ...]
    lower: int

    @classmethod
    def from_joins(cls, graph: Graph, joins: Iterable[Join], lower: int) -> "RankDecomposition":
        """Build the tree from n − 1 joins that unite all the vertices."""
        above = list(range(len(graph)))
        ranks = [int(row != 0) for row in graph.rows]
        merges = []
        for v, w, rank in joins:
            left, right = find_root(above, v), find_root(above, w)
            above[left] = above[right] = len(above)
            above.append(len(above))
            merges.append((left, right))
            ranks.append(rank)
        return cls(graph, tuple(merges), tuple(ranks), lower)

    @property
    def width(self) -> int:
        """The largest cut-rank in the tree: an upper bound on the rank-width."""
        return max(self.ranks, default=0)

    @property
    def exact(self) -> bool:
        """Whether `width` is known to be the rank-width."""
        return self.lower == self.width

    def edges(self) -> list[TreeEdge]:
        """Return the edges of the tree with its root smoothed away, so that every inner node has degree 3."""
        edges = [
            TreeEdge(child, parent, self.ranks[child])
            for parent, children in enumerate(self.merges[:-1], len(self.graph))
            for child in children
        ]
        return edges + [TreeEdge(left, right, self.ranks[left]) for left, right in self.merges[-1:]]

    def side(self, node: int) -> list[Hashable]:
        """Return the labels of the leaves below `node`."""
        order = len(self.graph)
        leaves, waiting = 0, [node]
        while waiting:
            node = waiting.pop()
            if node < order:
                leaves |= 1 << node
            else:
                waiting += self.merges[node - order]
        return [self.graph.labels[v] for v in members(leaves)]


def find_root(above: list[int], node: int) -> int:
    """Follow `above` from `node` to an entry that points to itself, and halve the path on the way."""
    while above[node] != node:
        above[node] = above[above[node]]
        node = above[node]
    return node
