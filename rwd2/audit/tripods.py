"""Tripods by their definition in docs/method.md. The search finds them by Lemma 10 instead."""

import numpy as np

from rwd2.audit.recurrences import rank_exceeds
from rwd2.graph.arrays import Rows
from rwd2.jit import allocating_kernel, kernel, lowest_bit, popcount

_LEG = 5
"""The most vertices of a leg."""


@kernel
def _is_leg(rows: Rows, side: int) -> bool:
    """Take a set of at most five vertices. Its cut-rank must be at most 2, as must that of 3 or 4 of 5."""
    if rank_exceeds(rows, side, 2):
        return False
    part = side if popcount(side) == _LEG else 0
    while part and (popcount(part) not in (3, 4) or rank_exceeds(rows, part, 2)):
        part = (part - 1) & side
    return popcount(side) < _LEG or part != 0


@kernel
def _next_of_its_size(side: int) -> int:
    carried = side + (side & -side)
    return carried | ((side ^ carried) >> (lowest_bit(side) + 2))


@allocating_kernel
def is_tripod(rows: Rows) -> bool:
    """Return whether the vertices split into three legs. A leg may be empty."""
    n = len(rows)
    if n > 3 * _LEG:
        return False
    everything = (1 << n) - 1
    is_leg, legs = np.zeros(1 << n, np.bool_), [0]
    is_leg[0] = True
    for size in range(max(n - 2 * _LEG, 1), _LEG + 1):
        side = (1 << size) - 1
        while side <= everything:
            if _is_leg(rows, side):
                is_leg[side] = True
                for other in legs:
                    if not side & other and is_leg[everything ^ side ^ other]:
                        return True
                legs.append(side)
            side = _next_of_its_size(side)
    return not n
