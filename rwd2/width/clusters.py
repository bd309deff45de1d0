"""A tree from the leaves up: join the blocks that a light word covers, the narrowest unions first."""

from itertools import combinations
from random import Random

import numpy as np

from rwd2.deadline import Deadline
from rwd2.graph.matrices import induced_rows
from rwd2.graph.plain import members
from rwd2.width.blocks import Blocks, evenly, spanning_vertices
from rwd2.width.light_words import light_words

_WORK_A_ROUND = 1 << 23  # pairs of 64-bit words
_MOST_FRAMES = 64
_FEW_BLOCKS = 12
_HEAVIEST = 48  # A heavier word tells too little for what it costs to follow.


def cluster(blocks: Blocks, below: int, rng: Random, deadline: Deadline) -> None:
    """Join blocks for as long as that keeps every cut-rank under `below` and under a third of the weight.

    Each join shrinks the graph, so that the words of the next level become light in their turn.
    """
    while len(blocks) > 3 and deadline.left():
        covers = _covers(blocks, min(below, blocks.weight // 3 + 1), rng)
        if not covers:
            return
        taken, widest = 0, max(covers[0][0], blocks.width)
        for rank, _, cover in covers:
            if rank <= widest and not cover & taken and deadline.left():
                taken |= cover
                _join_all(blocks, cover)


def _covers(blocks: Blocks, below: int, rng: Random) -> list[tuple[int, int, int]]:
    """Return the cut-rank, the weight and the representatives of the unions that light words cover."""
    vertices = list(members(blocks.alive))
    n = len(vertices)
    frames = min(max(64 * _WORK_A_ROUND // n**3, 2), _MOST_FRAMES)
    x, z = light_words(induced_rows(blocks.rows, vertices), frames, n, rng)
    mates = [blocks.block(v) for v in vertices]
    covers = set()
    supports = x | z
    for support in supports[supports.sum(axis=1) <= min(below + 1, _HEAVIEST)]:
        cover = 0
        for i in np.flatnonzero(support).tolist():
            cover |= mates[i]
        if cover.bit_count() <= min(3 * below, 2 * n // 3):
            covers.add(cover)
    ranked = [(_cut_rank(blocks, cover), cover.bit_count(), cover) for cover in covers]
    return sorted(entry for entry in ranked if entry[0] < below)


def _join_all(blocks: Blocks, cover: int) -> None:
    """Unite the blocks that meet `cover`, each time the two with the narrowest union."""
    while len(parts := list({blocks.block(v) for v in members(cover)} - {0})) > 1:
        if len(parts) > _FEW_BLOCKS:
            blocks.join_all(evenly([part.bit_length() - 1 for part in parts]))
            return
        first, second = min(combinations(parts, 2), key=lambda two: _cut_rank(blocks, two[0] | two[1]))
        blocks.join(first.bit_length() - 1, second.bit_length() - 1)


def _cut_rank(blocks: Blocks, union: int) -> int:
    return spanning_vertices(blocks.rows, union, blocks.alive & ~union).bit_count()
