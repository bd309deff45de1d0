"""The rank-width of any graph, with a decomposition: exact where the limits allow, and bounds where not.

Twins and pendant vertices are stripped, and each component of what is left is a `Piece`. The pieces are asked
about width 2, 3, ... in step, so the cost follows the width and every "no" raises the lower bound.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import count, pairwise

from rwd2.errors import UnfinishedError
from rwd2.graph.plain import Graph, members
from rwd2.width.blocks import induced_rows, renumbered, strip
from rwd2.width.deadline import DEFAULT_TIME_LIMIT, Deadline
from rwd2.width.decomposition import Join, RankDecomposition
from rwd2.width.piece import MAX_WINDOW_RANK, Piece


def decompose(
    graph: Graph, time_limit: float | None = DEFAULT_TIME_LIMIT, at_most: int | None = None
) -> RankDecomposition:
    """Return the best decomposition found within the time limit, and a lower bound.

    With `at_most`, stop as soon as the bounds say whether the rank-width is at most that.
    """
    load_kernels()
    search = _Search(graph.rows, Deadline(time_limit))
    with suppress(UnfinishedError):
        search.run(at_most)
    return RankDecomposition.from_joins(graph, search.joins(), search.lower)


def is_wider_than(rows: Sequence[int], k: int, deadline: Deadline) -> bool:
    """Return whether the rank-width is shown to exceed k. Raises UnfinishedError at a limit."""
    search = _Search(rows, deadline)
    search.run(k)
    return search.lower > k


@cache
def load_kernels() -> None:
    """Compile or load the kernels now, so that no time limit pays for it."""
    is_wider_than(Graph.cycle(16).rows, 2, Deadline(None))


class _Search:
    """Bounds that are true at every moment, so that a limit may stop `run` anywhere."""

    def __init__(self, rows: Sequence[int], deadline: Deadline) -> None:
        self._rows, self._deadline = rows, deadline
        self._stripped: list[Join] = []
        self.lower = int(any(rows))
        with suppress(UnfinishedError):
            self.lower += strip(rows, deadline, self._stripped) != 0
        gone = {join.w for join in self._stripped}
        left = [v for v in range(len(rows)) if v not in gone]
        graph = Graph.from_rows(induced_rows(rows, left) if gone else rows)
        self._components = [[left[v] for v in members(part)] for part in graph.components()]
        self._pieces = [
            (Piece(rows if len(vertices) == len(rows) else induced_rows(rows, vertices), deadline), vertices)
            for vertices in self._components
            if len(vertices) > 1
        ]

    def run(self, at_most: int | None) -> None:
        """Move the bounds until they meet, or settle `at_most`, or nothing is left to try."""
        for k in count(2):
            self._deadline.check()
            goal = max(k, at_most or 0)
            pieces = [piece for piece, _ in self._pieces if piece.width > goal]
            if k > max(self.lower, MAX_WINDOW_RANK):
                pieces = [piece for piece in pieces if piece.fits]
            if not pieces or (at_most is not None and k > at_most):
                return
            for piece in pieces:
                if self._is_refuted(piece, k, goal):
                    self.lower = k + 1
                    if k == at_most:
                        return

    def _is_refuted(self, piece: Piece, k: int, goal: int) -> bool:
        """Work on a piece at width k. Return whether that shows its rank-width to be larger."""
        if piece.is_costly(k):
            piece.guess(goal)
            if piece.width > goal and k <= MAX_WINDOW_RANK:
                piece.shrink(k)
                piece.guess(goal)
            if piece.width <= goal:
                return False
        if piece.is_costly(k) and self.lower == k:
            for sample in piece.samples(k):
                if is_wider_than(sample, k, self._deadline):
                    return True
        return piece.fits and not piece.decide(k)

    def joins(self) -> list[Join]:
        """Return the best decomposition so far."""
        joins = list(self._stripped)
        for piece, vertices in self._pieces:
            joins += renumbered(piece.joins(), vertices)
        return joins + [Join(first[0], second[0], 0) for first, second in pairwise(self._components)]
