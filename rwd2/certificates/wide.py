"""Showing that a small graph is wider than k, by looking at all its narrow cuts.

This repeats what the solver does, on purpose: it uses another method, and imports nothing from rwd2.
Sets are bitmasks, and numpy handles thousands at a time. A set is *narrow* if its cut-rank is at most k.
"""

from collections.abc import Iterator
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

Sets = NDArray[Any]

MAX_SETS = 100_000_000
"""The most sets to look at, counted as C(n + 1, k + 1). That takes about 20 seconds."""

_MASK_BITS = 62
_MAX_KEPT = 2_000_000
_MAX_PAIRS = 4_000_000_000
_BATCH = 2048


class TooCostlyError(Exception):
    """The graph is too large for this method."""


def is_wider(rows: tuple[int, ...], k: int) -> bool:
    """Return whether the rank-width exceeds k ≥ 1.

    A set is *built* if it is narrow, and is one vertex or the disjoint union of two built sets. Any set of at
    most k vertices is. A tree of width k has a node with three built branches of at most n/2 vertices each,
    and the largest has at least n/3.
    """
    n = len(rows)
    if n <= 3 * k:
        return False
    narrow = _narrow_sets(rows, k)
    built, pairs = narrow[:0], 0

    def is_union(side: int) -> bool:
        """The larger of the two parts is in `built`, unless both have at most k vertices."""
        nonlocal pairs
        if side.bit_count() <= 2 * k:
            return True
        pairs += len(built)
        if pairs > _MAX_PAIRS:
            raise TooCostlyError
        rests = side ^ built[(built & side) == built]
        return bool((np.bitwise_count(rests) <= k).any() or np.isin(rests, built).any())

    for size in range(k + 1, n // 2 + 1):
        layer = narrow[np.bitwise_count(narrow) == size]
        built = np.concatenate([built, layer[np.array([is_union(side) for side in layer.tolist()], bool)]])
    largest = built[3 * np.bitwise_count(built) >= n].tolist()
    return not any(is_union(((1 << n) - 1) ^ side) for side in largest)


def is_wider_in_line(rows: tuple[int, ...], k: int) -> bool:
    """Return whether the linear rank-width exceeds k ≥ 1.

    Any k vertices can start an order, and any k can end it. In between, each prefix is a narrow set that has
    one vertex more than another prefix.
    """
    n = len(rows)
    if n <= 2 * k + 1:
        return False
    narrow = _narrow_sets(rows, k)
    prefixes = narrow[np.bitwise_count(narrow) == k + 1]
    for size in range(k + 2, n - k):
        layer = narrow[np.bitwise_count(narrow) == size]
        prefixes = layer[np.any([np.isin(layer ^ (1 << v), prefixes) for v in range(n)], axis=0)]
    return not len(prefixes)


def _narrow_sets(rows: tuple[int, ...], k: int) -> Sets:
    """Return the narrow sets that have more than k vertices, and leave out more than k."""
    n = len(rows)
    if n > _MASK_BITS or comb(n + 1, k + 1) > MAX_SETS:
        raise TooCostlyError
    matrix = np.array(rows, np.uint32 if n <= 32 else np.uint64)
    kept, count = [matrix[:0]], 0
    for sides in _extended(matrix, k, np.zeros(1, matrix.dtype), 1):
        sides = sides[(np.bitwise_count(sides) > k) & (np.bitwise_count(sides) < n - k)]
        kept += [sides, sides ^ ((1 << n) - 1)]
        count += 2 * len(sides)
        if count > _MAX_KEPT:
            raise TooCostlyError
    return np.concatenate(kept)


def _extended(matrix: Sets, k: int, sides: Sets, decided: int) -> Iterator[Sets]:
    """Yield the narrow sets that agree with one of `sides` on the first `decided` vertices.

    A set that is narrow in the graph is narrow in the subgraph on any first vertices.
    """
    if decided == len(matrix):
        yield sides
        return
    sides = np.concatenate([sides, sides | (1 << decided)])
    narrow = (np.bitwise_count(sides) <= k) | (np.bitwise_count(sides) > decided - k)  # by size alone
    narrow[~narrow] = _is_narrow(matrix[: decided + 1], k, sides[~narrow])
    sides = sides[narrow]
    for start in range(0, len(sides), _BATCH):
        yield from _extended(matrix, k, sides[start : start + _BATCH], decided + 1)


def _is_narrow(matrix: Sets, k: int, sides: Sets) -> NDArray[np.bool_]:
    """Return whether k steps of elimination leave nothing of each cut matrix. Each uses the largest row."""
    vertices = np.arange(len(matrix), dtype=matrix.dtype)[:, None]
    cut = (matrix[:, None] & (sides ^ ((1 << len(matrix)) - 1))) * ((sides >> vertices) & 1)
    for _ in range(k):
        np.minimum(cut, cut ^ cut.max(axis=0), out=cut)
    return cut.max(axis=0) == 0
