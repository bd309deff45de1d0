"""Exact work on a piece of more than 62 vertices, through small windows on it."""

from rwd2.deadline import Deadline
from rwd2.graph.arrays import WORD_VERTICES
from rwd2.width import exact
from rwd2.width.blocks import Blocks
from rwd2.width.greedy import Growth

MAX_WINDOW_RANK = 6
"""The largest k for which windows are tried."""

_WINDOW = 24  # representatives


def shrink(blocks: Blocks, k: int, deadline: Deadline) -> None:
    """Join the titanic sets that windows show, until exact search can take the rest or they show none."""
    before = 0
    while blocks.weight > WORD_VERTICES and len(blocks) != before:
        before = len(blocks)
        growth = Growth(blocks, deadline)
        covered = 0
        for seed in growth.by_degree():
            if blocks.weight <= WORD_VERTICES or (covered >> seed) & 1:
                continue
            inside = 0
            for step, (block, _) in enumerate(growth.order(seed, look_ahead=True)):
                covered |= block if step < _WINDOW // 2 else 0
                inside |= blocks.block(block.bit_length() - 1)
                if inside.bit_count() >= _WINDOW:
                    break
            small, vertices = blocks.window(inside)
            exact.simplify(small, -1 << inside.bit_count(), k, deadline)
            blocks.join_all((vertices[v], vertices[w]) for v, w, _ in small.joins)


def decide(blocks: Blocks, k: int, deadline: Deadline) -> bool:
    """Like `exact.decide`, for a graph of any size that has at most 62 representatives."""
    if len(blocks.rows) <= WORD_VERTICES:
        return exact.decide(blocks, k, deadline)
    small, vertices = blocks.window(blocks.alive)
    answer = exact.decide(small, k, deadline)
    blocks.join_all((vertices[v], vertices[w]) for v, w, _ in small.joins)
    return answer
