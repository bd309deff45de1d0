"""Extensions, reductions and primeness, written again from their definitions for the checks alone."""

import numpy as np

from rwd2.audit.recurrences import rank_exceeds
from rwd2.classes.model import Chain
from rwd2.graph.arrays import Graphs, Masks, Rows, X, Y, Z
from rwd2.jit import allocating_kernel, kernel, lowest_bit, popcount


def extensions(rows: Rows, neighbourhoods: Masks) -> Graphs:
    """Return the graph with a new last vertex, for each of the given neighbourhoods."""
    n = len(rows)
    graphs = np.empty((len(neighbourhoods), n + 1), np.int64)
    graphs[:, :n] = rows + (neighbourhoods[:, None] // 2 ** np.arange(n) % 2) * 2**n
    graphs[:, n] = neighbourhoods
    return graphs


def neighbourhoods_on_chain(rows: Rows, chain: Chain) -> Masks:
    """Return the neighbourhoods that keep a graph connected, or by Geelen's lemma prime."""
    allowed = np.ones(1 << len(rows), np.bool_)
    allowed[0] = False
    if chain == "prime":
        alone = 1 << np.arange(len(rows))
        allowed[alone] = allowed[rows] = allowed[rows | alone] = False
    return np.flatnonzero(allowed)


@kernel
def _toggle_neighbourhood(rows: Rows, v: int) -> None:
    for w in range(len(rows)):
        if (rows[v] >> w) & 1:
            rows[w] ^= rows[v] & ~(1 << w)


@allocating_kernel
def reduction(rows: Rows, v: int, symbol: int) -> Rows:
    """Return G − v for Z, G*v − v for Y, and G*v*w*v − v for X, with w the least neighbour of v."""
    changed = rows.copy()
    if symbol != Z:
        _toggle_neighbourhood(changed, v)
    if symbol == X and rows[v]:
        _toggle_neighbourhood(changed, lowest_bit(rows[v]))
        _toggle_neighbourhood(changed, v)
    reduced = np.empty(len(rows) - 1, np.int64)
    for w in range(len(reduced)):
        row = changed[w if w < v else w + 1]
        reduced[w] = row % (1 << v) + ((row >> (v + 1)) << v)
    return reduced


@allocating_kernel
def reduced_neighbourhoods(rows: Rows, v: int, symbol: int, neighbourhoods: Masks) -> Masks:
    """Return, for each N, what the reduction at the old vertex v leaves of the new vertex's neighbourhood.

    Each complementation at an old vertex acts linearly on N, so single vertices settle it. If the new vertex
    is v's only neighbour, pivoting on their edge and deleting v leaves it isolated.
    """
    n = len(rows)
    child, images = np.empty(n + 1, np.int64), np.zeros(len(neighbourhoods), np.int64)
    for u in range(n):
        for w in range(n):
            child[w] = rows[w] | ((w == u) << n)
        child[n] = 1 << u
        image = reduction(child, v, symbol)[-1]
        for i in range(len(images)):
            images[i] ^= image * ((neighbourhoods[i] >> u) & 1)
    for i in range(len(images) if symbol == X and not rows[v] else 0):
        images[i] *= 1 - ((neighbourhoods[i] >> v) & 1)
    return images


@kernel
def _has_cut(rows: Rows, rank: int) -> bool:
    """Return whether some cut of at most this rank has more than `rank` vertices on each side."""
    n = len(rows)
    for side in range(1 << (n - 1)):
        if rank < popcount(side) < n - rank and not rank_exceeds(rows, side, rank):
            return True
    return False


def is_on_chain(rows: Rows, chain: Chain) -> bool:
    """Return whether a graph is connected, or prime if that is the chain, by trying every cut."""
    return not _has_cut(rows, 0) and not (chain == "prime" and _has_cut(rows, 1))


def reducing_symbols(pivot: bool) -> tuple[int, ...]:
    """Return the reductions at a vertex that give pivot-minors, or vertex-minors."""
    return (X, Z) if pivot else (X, Z, Y)
