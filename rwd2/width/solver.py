"""The rank-width of any graph, with a decomposition: exact where the limits allow, and bounds where not.

Twins and pendant vertices are stripped, and each component of what is left is a `Piece`. The pieces are asked
about width 2, 3, ... in step, so the cost follows the width and every "no" raises the lower bound.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import count, pairwise

from rwd2.deadline import DEFAULT_TIME_LIMIT, Deadline
from rwd2.errors import UnfinishedError
from rwd2.graph.matrices import induced_rows
from rwd2.graph.plain import Graph, members
from rwd2.graph.twins import strip
from rwd2.width.blocks import renumbered
from rwd2.width.decomposition import Join, RankDecomposition
from rwd2.width.piece import MAX_WINDOW_RANK, Piece


def decompose(
    graph: Graph, time_limit: float | None = DEFAULT_TIME_LIMIT, at_most: int | None = None
) -> RankDecomposition:
    """Return the best decomposition found within the time limit, and a lower bound.

    With `at_most`, stop as soon as the bounds say whether the rank-width is at most that.
    """
    load_kernels()
    search = _Search(graph.rows, at_most, Deadline(time_limit))
    with suppress(UnfinishedError):
        search.run()
    return RankDecomposition.from_joins(graph, search.joins(), search.lower)


def is_wider_than(rows: Sequence[int], k: int, deadline: Deadline) -> bool:
    """Return whether the rank-width is shown to exceed k. Raises UnfinishedError at a limit."""
    search = _Search(rows, k, deadline)
    search.run()
    return search.lower > k


@cache
def load_kernels() -> None:
    """Compile or load the kernels now, so that no time limit pays for it."""
    for order in (9, 16):  # One ends at three branched parts, and the other at a titanic set.
        is_wider_than(Graph.cycle(order).rows, 2, Deadline(None))


class _Search:
    """Bounds that are true at every moment, so that a limit may stop `run` anywhere."""

    def __init__(self, rows: Sequence[int], at_most: int | None, deadline: Deadline) -> None:
        self._at_most, self._deadline = at_most, deadline
        self._stripped: list[Join] = []
        self.lower = int(any(rows))
        with suppress(UnfinishedError):
            core, pairs = strip(rows, deadline)
            self._stripped = list(map(Join._make, pairs))
            self.lower += core != 0
        gone = {join.w for join in self._stripped}
        left = [v for v in range(len(rows)) if v not in gone]
        graph = Graph.from_rows(induced_rows(rows, left) if gone else rows)
        self._components = [[left[v] for v in members(part)] for part in graph.components()]
        self._pieces = [
            (Piece(rows if len(vertices) == len(rows) else induced_rows(rows, vertices), deadline), vertices)
            for vertices in self._components
            if len(vertices) > 1
        ]

    def run(self) -> None:
        """Move the bounds until they meet, or settle `at_most`, or nothing is left to try."""
        for k in count(2):
            self._deadline.check()
            pieces = [piece for piece, _ in self._pieces if self._is_open(piece, k)]
            if not pieces or (self._at_most is not None and k > self._at_most):
                return
            for piece in pieces:
                self._work(piece, k)

    def _goal(self, k: int) -> int:
        """Return the width that is good enough for any piece, in the round for k."""
        return max(k, self.lower, self._at_most or 0)

    def _is_open(self, piece: Piece, k: int) -> bool:
        """Return whether work on a piece at width k can still matter."""
        if self._at_most is not None and self.lower > self._at_most:
            return False
        return piece.width > self._goal(k) and (piece.fits or k <= max(self.lower, MAX_WINDOW_RANK))

    def _work(self, piece: Piece, k: int) -> None:
        """Try to show whether a piece has rank-width at most k, by the cheapest means first."""
        if piece.is_costly(k) and self._is_open(piece, k):
            self._guess(piece, k)
            if self.lower == k and self._is_open(piece, k):
                self.lower += any(is_wider_than(sample, k, self._deadline) for sample in piece.samples(k))
            if not piece.fits and k <= MAX_WINDOW_RANK and self._is_open(piece, k):
                with suppress(UnfinishedError):
                    piece.shrink(k, self._deadline.share(1 if self.lower == k else 0.2))
                self._guess(piece, k)
            if self.lower > k:
                return
        if piece.fits and self._is_open(piece, k) and not piece.decide(k):
            self.lower = k + 1

    def _guess(self, piece: Piece, k: int) -> None:
        """Look for a narrower tree, but leave time for the lower bound."""
        with suppress(UnfinishedError):
            piece.guess(self._goal(k), self._deadline.share(0.5))
        self._deadline.check()

    def joins(self) -> list[Join]:
        """Return the best decomposition so far."""
        joins = list(self._stripped)
        for piece, vertices in self._pieces:
            joins += renumbered(piece.joins(), vertices)
        return joins + [Join(first[0], second[0], 0) for first, second in pairwise(self._components)]
