"""Simulated annealing on a `Tree`.

A move slides a subtree along the tree, towards one of its neighbours or in a random direction. Each step is
a rotation, which changes a single cut, so a walk of k steps tries k places for k eliminations. The subtree
stays at the best place, or goes back. In a linear layout only leaves slide, and only along the spine.
"""

import numpy as np
from numpy.typing import NDArray

from rwd2.graph.arrays import Masks
from rwd2.jit import kernel, lowest_bit, scratch_table
from rwd2.width.randomness import below, xorshift
from rwd2.width.tree import LEFT, PARENT, RANK, RECORD, RIGHT, unite

Energies = NDArray[np.float64]

_LONGEST_WALK = 64
_HOPELESS = 20.0
_AIMED = 14  # moves in 16 head for a neighbour
_DRAWS = 1 << 10

LUCK = -np.log((np.arange(_DRAWS) + 0.5) / _DRAWS)
"""The quantiles of the exponential distribution."""


@kernel
def _sibling(nodes: Masks, node: int) -> int:
    parent = np.uint64(nodes[np.uint64(node), PARENT])
    return nodes[parent, LEFT] ^ nodes[parent, RIGHT] ^ node


@kernel
def _holds(nodes: Masks, arena: Masks, node: int, v: int) -> bool:
    return ((arena[np.uint64(nodes[np.uint64(node), RECORD]), np.uint64(v >> 6)] >> (v & 63)) & 1) != 0


@kernel
def _exchange(nodes: Masks, first: int, second: int) -> None:
    i, j = np.uint64(first), np.uint64(second)
    p, q = np.uint64(nodes[i, PARENT]), np.uint64(nodes[j, PARENT])
    nodes[p, np.uint64(nodes[p, RIGHT] == first)] = second
    nodes[q, np.uint64(nodes[q, RIGHT] == second)] = first
    nodes[i, PARENT], nodes[j, PARENT] = q, p


@kernel
def _smaller_two(nodes: Masks, node: int) -> int:
    """Return the sum of the two smaller cut-ranks at an inner node."""
    i = np.uint64(node)
    x, y, z = nodes[np.uint64(nodes[i, LEFT]), RANK], nodes[np.uint64(nodes[i, RIGHT]), RANK], nodes[i, RANK]
    return x + y + z - max(x, max(y, z))


@kernel
def _neighbour(nodes: Masks, arena: Masks, node: int, random: int) -> int:
    """Return a vertex outside `node` with a neighbour inside: a random one of a random row."""
    row = nodes[node, RECORD] + 1 + below(random, nodes[node, RANK])
    word = below(random >> 24, arena.shape[1])
    while not arena[row, word]:
        word = word + 1 if word + 1 < arena.shape[1] else 0
    later = arena[row, word] & (-1 << ((random >> 48) & 63))
    return 64 * word + lowest_bit(later if later else arena[row, word])


@kernel
def anneal(
    nodes: Masks,
    arena: Masks,
    pivots: Masks,
    top: int,
    moves: int,
    random: int,
    linear: bool,
    bound: int,
    by_rank: Energies,
    by_pair: Energies,
    luck: Energies,
) -> tuple[int, int]:
    """Make up to `moves` moves. Return the new top of the arena, and the number of moves made.

    Stops early when the arena is full, or when no cut-rank exceeds `bound`. A node's energy is `by_rank` of
    its cut-rank plus `by_pair` of its `_smaller_two`. `luck` is LUCK times the temperature. A walk ends once
    it has raised the energy by more than _HOPELESS.
    """
    root, n = len(nodes) - 1, (len(nodes) + 1) // 2
    done = scratch_table(_LONGEST_WALK, 5)
    too_wide = 0
    for node in range(root):
        too_wide += nodes[node, RANK] > bound
    for move in range(moves):
        if not too_wide or top + 2 * n > len(arena):
            return top, move
        random = xorshift(random)
        moving = below(random, n if linear else root)
        target, length = below(random >> 24, n), _LONGEST_WALK
        if linear:
            length = 1 + below(random >> 24, 1 << (((random >> 48) & 3) * 2))
        elif ((random >> 48) & 15) < _AIMED:
            random = xorshift(random)
            target = _neighbour(nodes, arena, moving, random)
        else:
            length = 1 + ((random >> 52) & 3)
        upwards = random < 0
        steps = kept = 0
        change = best = 0.0
        while steps < length and change <= _HOPELESS and top + n + 2 <= len(arena):
            sibling, parent = _sibling(nodes, moving), nodes[moving, PARENT]
            if (not upwards) if linear else _holds(nodes, arena, sibling, target):
                if sibling < n:
                    break
                lower = nodes[sibling, RIGHT]
                if not linear and _holds(nodes, arena, lower, target):
                    lower = nodes[sibling, LEFT]
            elif parent == root:
                break
            else:
                across = not linear and _holds(nodes, arena, _sibling(nodes, parent), target)
                lower = sibling if across else moving
            changed = nodes[lower, PARENT]
            uncle, above, rank = _sibling(nodes, changed), nodes[changed, PARENT], nodes[changed, RANK]
            done[steps, 0], done[steps, 1], done[steps, 2] = lower, uncle, rank
            done[steps, 3], done[steps, 4] = nodes[changed, RECORD], top
            steps += 1
            change -= (
                by_rank[rank] + by_pair[_smaller_two(nodes, changed)] + by_pair[_smaller_two(nodes, above)]
            )
            _exchange(nodes, lower, uncle)
            top = unite(nodes, arena, pivots, changed, top)
            too_wide += (nodes[changed, RANK] > bound) - (rank > bound)
            rank = nodes[changed, RANK]
            change += (
                by_rank[rank] + by_pair[_smaller_two(nodes, changed)] + by_pair[_smaller_two(nodes, above)]
            )
            random = xorshift(random)
            score = change - luck[random & (_DRAWS - 1)]
            if score < best or not too_wide:
                best, kept = score, steps
            if not too_wide:
                break
        for step in range(steps - 1, kept - 1, -1):
            changed = nodes[done[step, 1], PARENT]
            _exchange(nodes, done[step, 0], done[step, 1])
            too_wide += (done[step, 2] > bound) - (nodes[changed, RANK] > bound)
            nodes[changed, RANK], nodes[changed, RECORD], top = done[step, 2], done[step, 3], done[step, 4]
    return top, moves
