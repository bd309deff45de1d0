"""Lower bounds: the ways to show that a piece is wider than k, the cheapest first, each with its evidence."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import comb, inf
from random import Random
from typing import NamedTuple

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.arrays import WORD_VERTICES
from rwd2.width import windows
from rwd2.width.block_merging import has_rank_width_at_most_two
from rwd2.width.blocks import Blocks
from rwd2.width.decomposition import Minor
from rwd2.width.piece import Piece
from rwd2.width.prefixes import narrow_order
from rwd2.width.vertex_minors import CHAIN_VERTICES, wide_minors

CHEAP = 500_000
"""Exact search looks at about C(n, k) sets. Below this many, heuristics cost more than they save."""

_SETS_A_REDUCTION = 20_000  # What else takes about as long, a vertex: a chain of minors,
_SETS_A_WINDOW = 50_000  # and a pass of windows.
_MERGING_VERTICES = 24  # In a larger piece, the joins that exact search makes at k = 2 are worth more.


class Attempt(NamedTuple):
    """A search that returns a minor that is wider than k, or None.

    It costs about as much as `sets` sets. If it is `final`, None means that the piece now has width k.
    """

    sets: int
    run: Callable[[Deadline], Minor | None]
    final: bool = False


def is_wider(rows: Sequence[int], k: int, linear: bool, deadline: Deadline) -> bool:
    """Return whether a graph on at most 62 vertices is wider than k."""
    if linear:
        return narrow_order(rows, k, deadline) is None
    return not windows.decide(Blocks(rows), k, deadline)


def least_order(k: int, linear: bool) -> int:
    """Return the fewest vertices on which a graph has a fair chance to be wider than k."""
    return 2 * k + 3 if linear else 3 * k + 3


class Bounder:
    """The work on one piece's lower bound."""

    def __init__(self, piece: Piece, rng: Random) -> None:
        self._piece, self._rng = piece, rng
        self._chain: dict[int, Minor] = {}
        self._chains = 0
        self._chain_sets = _SETS_A_REDUCTION * min(len(piece.graph), CHAIN_VERTICES)
        self._enough = 0  # the order of the last minor that was wide enough
        self._decided = self._shrunk = 1  # the largest k that each has been done for

    def exact_sets(self, k: int) -> float:
        """Return the cost of deciding k on the whole piece."""
        weight = self._piece.blocks.weight
        return comb(weight, min(k, weight // 2)) if self._piece.fits else inf

    def attempts(self, k: int) -> Iterator[Attempt]:
        """Yield the attempts at k, each to be run or passed over before the next is asked for."""
        piece = self._piece
        order = max(least_order(k, piece.linear), self._enough + 2)
        shrinks = not piece.linear and self._shrunk < k <= windows.MAX_WINDOW_RANK
        failures = 0
        while self.exact_sets(k) > CHEAP:
            sets = comb(order, k) + self._chain_sets * (not self._chain)
            last = order > min(WORD_VERTICES, len(piece.graph)) or 6 * comb(order, k) > self.exact_sets(k)
            if shrinks and not piece.fits and (last or sets > _SETS_A_WINDOW * len(piece.graph) * k):
                shrinks = False
                yield Attempt(_SETS_A_WINDOW * piece.blocks.weight * k, partial(self._shrink, k))
            elif last:
                break
            else:
                yield Attempt(sets, partial(self._try_minor, k, order, failures))
                failures += 1
                order += 1 + failures // 2
        if piece.fits:
            yield Attempt(int(self.exact_sets(k)), partial(self._decide, k), final=True)

    def _try_minor(self, k: int, order: int, failures: int, deadline: Deadline) -> Minor | None:
        graph = self._piece.graph
        if not self._chain or comb(order, k) > self._chain_sets or (failures == 2 > self._chains):
            self._chain = wide_minors(Minor(graph), self._rng, deadline)
            self._chains += 1
        if not is_wider(self._chain[order].graph.rows, k, self._piece.linear, deadline):
            return None
        self._enough = order
        return self._chain[order]

    def _shrink(self, k: int, deadline: Deadline) -> None:
        while self._shrunk < k:
            self._shrunk += 1
            windows.shrink(self._piece.blocks, self._shrunk, deadline)

    def _decide(self, k: int, deadline: Deadline) -> Minor | None:
        piece, rows = self._piece, self._piece.graph.rows
        if piece.linear:
            if order := narrow_order(rows, k, deadline):
                piece.offer_order(order)
                return None
        elif k > 2 or len(rows) > _MERGING_VERTICES or has_rank_width_at_most_two(np.array(rows, np.int64)):
            for level in range(
                max(self._decided + 1, piece.blocks.width, 2 if len(rows) > _MERGING_VERTICES else k), k + 1
            ):
                if windows.decide(piece.blocks, level, deadline):  # The joins of each level help the next.
                    piece.offer(piece.blocks.joins)
                    return None
                self._decided = level
        return Minor(piece.graph)
