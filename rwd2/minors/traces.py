"""Joining the traces of two sets, as `rwd2.minors.recurrence` defines them. Line i holds two bases."""

import numpy as np
from numpy.typing import NDArray

from rwd2.deadline import Deadline
from rwd2.graph.arrays import Masks
from rwd2.jit import kernel, lowest_bit, scratch
from rwd2.keys.refinement import mix
from rwd2.keys.words import image

_PAIRS_A_TRACE = 256
_PAIRS_A_CALL = 1 << 17


def mapped(traces: Masks, columns: Masks) -> Masks:
    """Return the traces in other coordinates, given the image of each present one."""
    images = np.empty_like(traces)
    _map_all(columns, traces.reshape(-1), images.reshape(-1))
    return images


def joined(
    children: list[Masks], outside: int, length: int, beam: int, deadline: Deadline
) -> tuple[Masks, NDArray[np.int32], bool]:
    """Return the traces of a union, the two that each came from, and whether all pairs were tried."""
    left, right = children
    pairs = len(left) * len(right)
    room = min(pairs, beam)
    traces, origins = np.empty((room + 1, 2, length), np.int64), np.empty((room + 1, 2), np.int32)
    slots = np.full(1 << (2 * room + 1).bit_length(), -1, np.int32)
    count = stop = 0
    while stop < min(pairs, _PAIRS_A_TRACE * beam) and count <= room:
        deadline.check()
        start, stop = stop, min(stop + _PAIRS_A_CALL, pairs, _PAIRS_A_TRACE * beam)
        count = _join(left, right, start, stop, outside, traces, origins, slots, count)
        if count and not length:
            return traces[:1], origins[:1], True  # without a boundary there is no other trace
    return traces[:count], origins[:count].copy(), stop == pairs and count <= room


@kernel
def _map_all(columns: Masks, vectors: Masks, out: Masks) -> None:
    for i in range(len(vectors)):
        out[i] = image(columns, vectors[i])


@kernel
def _sum_within(left: Masks, right: Masks, outside: int, out: Masks) -> int:
    """Write the reduced basis of the sums with 0 in the low `outside` bits. Return the dimensions lost."""
    basis = scratch(65)  # by lowest bit, and a last place for 0
    pivots = lost = 0
    for i in range(len(left) + len(right)):
        vector = left[i] if i < len(left) else right[i - len(left)]
        if vector:
            while vector & pivots:
                vector ^= basis[lowest_bit(vector & pivots)]
            lost += vector == 0
            basis[lowest_bit(vector)] = vector
            pivots |= vector & -vector
    left_over = (pivots >> outside) << outside
    for i in range(len(out)):
        vector = 0
        if left_over:
            vector = basis[lowest_bit(left_over)]
            left_over &= left_over - 1
            while vector & left_over:
                vector ^= basis[lowest_bit(vector & left_over)]
        out[i] = vector >> outside
    return lost


@kernel
def _join(
    left: Masks,
    right: Masks,
    start: int,
    stop: int,
    outside: int,
    traces: Masks,
    origins: NDArray[np.int32],
    slots: NDArray[np.int32],
    count: int,
) -> int:
    """Add the new traces of these pairs to the `count` so far, while there is room. `slots` hashes them.

    The pairs are numbered along diagonals, so that any first few draw on many traces of both sides.
    """
    for pair in range(start, stop):
        i, j = pair % len(left), pair % len(right)
        if len(left) >= len(right):
            j = (i + pair // len(left)) % len(right)
        else:
            i = (j + pair // len(right)) % len(left)
        trace = traces[count]
        lost = _sum_within(left[i, 0], right[j, 0], outside, trace[0])
        if lost != _sum_within(left[i, 1], right[j, 1], outside, trace[1]):
            continue
        slot = 0
        for k in range(trace.shape[1]):
            slot = mix(mix(slot ^ trace[0, k]) ^ trace[1, k])
        slot &= len(slots) - 1
        while slots[slot] >= 0 and not _same(trace, traces[slots[slot]]):
            slot = (slot + 1) & (len(slots) - 1)
        if slots[slot] < 0:
            slots[slot], origins[count, 0], origins[count, 1] = count, i, j
            count += 1
            if count == len(traces):
                break
    return count


@kernel
def _same(trace: Masks, other: Masks) -> bool:
    differences = 0
    for k in range(trace.shape[1]):
        differences |= (trace[0, k] ^ other[0, k]) | (trace[1, k] ^ other[1, k])
    return differences == 0
