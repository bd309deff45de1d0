"""One connected graph without twins or pendant vertices, and the ways to bound its rank-width."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, pairwise
from math import comb

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import WORD_VERTICES
from rwd2.graph.matrices import induced_rows
from rwd2.graph.plain import members
from rwd2.width.block_merging import has_rank_width_at_most_two
from rwd2.width.blocks import Blocks
from rwd2.width.decomposition import Join
from rwd2.width.exact import decide, simplify
from rwd2.width.greedy import Growth

MAX_WINDOW_RANK = 6
"""The largest k for which a piece too large for exact search is simplified window by window."""

_WINDOW = 24  # representatives
_CHEAP = (
    500_000  # Exact search lists about C(n, k) sets. Below this many, heuristics cost more than they save.
)


class Piece:
    """The state of the search on one piece. Ask it about k = 2, 3, ... in that order.

    Attributes:
        width: The width of the best decomposition so far.
    """

    def __init__(self, rows: Sequence[int], deadline: Deadline) -> None:
        self._rows, self._deadline = rows, deadline
        self._blocks = Blocks(rows)
        self._best: Blocks | None = None
        self._guessed_from = 0
        self.width = -(-len(rows) // 3)

    @property
    def fits(self) -> bool:
        """Whether the piece is now small enough for exact search."""
        return self._blocks.weight <= WORD_VERTICES

    def is_costly(self, k: int) -> bool:
        """Return whether it is worth trying heuristics before an exact search for width k."""
        return not self.fits or comb(self._blocks.weight, k) > _CHEAP

    def joins(self) -> list[Join]:
        """Return the best decomposition. At worst it is three trees on a third of the vertices each."""
        if self._best is None:
            self._best = Blocks(self._rows)
            thirds = [range(i * len(self._rows) // 3, (i + 1) * len(self._rows) // 3) for i in range(3)]
            for vertices in (*thirds, [third[0] for third in thirds if third]):
                self._best.join_evenly(vertices)
        return self._best.joins

    def decide(self, k: int) -> bool:
        """Return whether the rank-width is at most k, for a piece that fits."""
        if len(self._rows) > WORD_VERTICES:
            small, vertices = self._blocks.window(self._blocks.alive)
            answer = decide(small, k, self._deadline)
            self._replay(small, vertices)
        elif k == 2 and len(self._rows) <= _WINDOW and not self._passes_block_merging():
            answer = False  # In a larger piece, the joins that `decide` makes on the way are worth more.
        else:
            answer = decide(self._blocks, k, self._deadline)
        if answer:
            self._best, self.width = self._blocks, self._blocks.width
        return answer

    def guess(self, goal: int, deadline: Deadline) -> None:
        """Try to lower `width`, as far as `goal`, by chaining the blocks in greedy orders."""
        if self._guessed_from == len(self._blocks):
            return
        self._guessed_from = len(self._blocks)
        growth = Growth(self._blocks, deadline)
        for seed in growth.by_degree()[: max(1, min(8, 1000 // self._blocks.weight))]:
            for look_ahead in (False, True):
                if self.width <= max(goal, self._blocks.width):
                    return
                self._chain(list(growth.order(seed, look_ahead)), deadline)

    def shrink(self, k: int, deadline: Deadline) -> None:
        """Join the titanic sets that small windows on the piece show, until it fits or they show none."""
        blocks, before = self._blocks, 0
        while not self.fits and len(blocks) != before:
            before = len(blocks)
            growth = Growth(blocks, deadline)
            covered = 0
            for seed in growth.by_degree():
                if self.fits or (covered >> seed) & 1:
                    continue
                inside = 0
                for step, (block, _) in enumerate(growth.order(seed, look_ahead=True)):
                    covered |= block if step < _WINDOW // 2 else 0
                    inside |= blocks.block(block.bit_length() - 1)
                    if inside.bit_count() >= _WINDOW:
                        break
                small, vertices = blocks.window(inside)
                simplify(small, -1 << inside.bit_count(), k, deadline)
                self._replay(small, vertices)

    def samples(self, k: int) -> Iterator[list[int]]:
        """Yield vertex-minors that are much cheaper to search, and may have rank-width above k too."""
        orders = [3 * k + 6] if 3 * k + 6 <= min(WORD_VERTICES, 0.8 * self._blocks.weight) else []
        for order in orders if self.fits else [*orders, WORD_VERTICES]:
            for rows in self._samples:
                yield induced_rows(rows, range(order))
                yield _smoothed(rows, order, self._deadline)

    @cached_property
    def _samples(self) -> list[list[int]]:
        """Up to 62 vertices that are close together: what they induce, and what smoothing the rest leaves."""
        growth = Growth(Blocks(self._rows), self._deadline)
        ordered = growth.order(growth.by_degree()[-1], look_ahead=False)
        near = [block.bit_length() - 1 for block, _ in islice(ordered, WORD_VERTICES)]
        rows = induced_rows(self._rows, near + sorted(set(range(len(self._rows))) - set(near)))
        if len(near) == len(rows):
            return [rows]
        return [induced_rows(self._rows, near), _smoothed(rows, len(near), self._deadline)]

    def _passes_block_merging(self) -> bool:
        return has_rank_width_at_most_two(np.array(self._rows, np.int64))

    def _replay(self, small: Blocks, vertices: list[int]) -> None:
        for v, w, _ in small.joins:
            self._blocks.join(vertices[v], vertices[w])

    def _chain(self, order: list[tuple[int, int]], deadline: Deadline) -> None:
        """Keep the narrowest tree that adds the blocks in `order`, a run at a time to step over its peaks."""
        bound = min(self.width - 1, max(rank for _, rank in order))
        while bound >= self._blocks.width:
            ends = [i for i, (_, rank) in enumerate(order, 1) if rank <= bound]
            runs = [[block.bit_length() - 1 for block, _ in order[i:j]] for i, j in pairwise([0, *ends])]
            if max(map(len, runs)) > 2 * bound:
                return
            chained = self._blocks.copy()
            for run in runs:
                deadline.check()
                chained.join_evenly(run)
                if run is not runs[0]:
                    chained.join(runs[0][0], run[0])
                if chained.width >= self.width:
                    return
            self._best, self.width = chained, chained.width
            bound = self.width - 1


def _smoothed(rows: Sequence[int], order: int, deadline: Deadline) -> list[int]:
    """Return the first `order` vertices, after complementing at each later one and deleting it."""
    rows = list(rows)
    while len(rows) > order:
        deadline.check()
        neighbours = rows.pop() & ((1 << len(rows)) - 1)
        for w in members(neighbours):
            rows[w] ^= neighbours ^ (1 << w)
    return [row & ((1 << order) - 1) for row in rows]
