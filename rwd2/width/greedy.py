"""Growing a vertex set greedily, in a graph of any size, so that its cut-rank stays small.

The syndromes e_v and A_v of the vertices in a set X span a space of dimension |X| + ρ(X). All syndromes are
kept reduced by that space, so those of v show at once what adding v would cost. Only the choice of v relies
on hashing: the cut-ranks are exact.
"""

from collections.abc import Iterator

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import Masks
from rwd2.graph.matrices import bit_matrix
from rwd2.graph.plain import members
from rwd2.width.blocks import Blocks


class Growth:
    """Greedy orders of the blocks, as they are when it is made."""

    def __init__(self, blocks: Blocks, deadline: Deadline) -> None:
        self._deadline = deadline
        self.vertices = list(members(blocks.alive))
        self._position = {v: i for i, v in enumerate(self.vertices)}
        self._blocks = [blocks.block(v) for v in self.vertices]
        self._adjacent = bit_matrix(blocks.rows, self.vertices).view(np.bool_)
        n = len(self.vertices)
        marks = np.random.default_rng(0).integers(1, 2**63, n)
        bits = np.pad(np.vstack([self._adjacent, np.eye(n, dtype=np.bool_)]), ((0, 0), (0, -n % 64)))
        hashes = [*(np.bitwise_xor.reduce(marks[row]) for row in self._adjacent), *marks]
        # Line v is A_v and line n + v is e_v. The last word is a linear hash of the others.
        self._syndromes = np.column_stack([np.packbits(bits, axis=1).view(np.int64), hashes])

    def by_degree(self) -> list[int]:
        """Return the representatives, those with the fewest neighbours first."""
        return [self.vertices[i] for i in np.argsort(self._adjacent.sum(axis=1), kind="stable")]

    def order(self, seed: int, look_ahead: bool) -> Iterator[tuple[int, int]]:
        """Yield each block's representatives, with the cut-rank of all so far, from the block of `seed` on.

        Ties go to the vertex that was first adjacent to the set. Before that, `look_ahead` prefers one that
        would let another follow for nothing, which finds the structure that a dense graph hides.
        """
        n = len(self.vertices)
        syndromes = self._syndromes.copy()
        reached = np.full(n, n)
        waiting = np.ones(n, np.bool_)
        chosen, rank = self._position[seed], 0
        for step in range(n):
            self._deadline.check()
            for v in map(self._position.__getitem__, members(self._blocks[chosen])):
                rank += _eliminate(syndromes, v) + _eliminate(syndromes, n + v) - 1
                reached[self._adjacent[v] & (reached == n)] = step
                waiting[v] = False
            yield self._blocks[chosen], rank
            left = np.flatnonzero(waiting)
            if not len(left):
                return
            costs = _costs(syndromes[left, -1], syndromes[n + left, -1], look_ahead)
            chosen = left[np.argmin(costs * (n + 1) + reached[left])]


def _eliminate(syndromes: Masks, line: int) -> int:
    """Reduce all syndromes by one of them. Return 1, or 0 if it was zero already."""
    pivot = syndromes[line].copy()
    words = np.flatnonzero(pivot[:-1])
    if not len(words):
        return 0
    word = int(pivot[words[0]])
    syndromes[np.flatnonzero((syndromes[:, words[0]] >> ((word & -word).bit_length() - 1)) & 1)] ^= pivot
    return 1


def _costs(x: Masks, z: Masks, look_ahead: bool) -> Masks:
    """Return 0 for a vertex that lowers the cut-rank, 1 if it keeps it, and 2 or 3 if it raises it."""
    hashes = np.stack([x, z, x ^ z])
    costs = np.maximum(np.count_nonzero(hashes, axis=0) * 2 - 3, 0)
    if look_ahead and costs.min() == 3:
        _, kind, counts = np.unique(hashes.ravel(), return_inverse=True, return_counts=True)
        costs -= (counts[kind] > 1).reshape(hashes.shape).any(axis=0)
    return costs
