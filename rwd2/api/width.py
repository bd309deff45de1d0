"""Rank-width and rank-decompositions."""

from collections.abc import Iterator
from typing import Any

from rwd2.deadline import DEFAULT_TIME_LIMIT, Deadline
from rwd2.errors import UnfinishedError
from rwd2.formats.batch import Batch
from rwd2.formats.convert import GraphLike, as_graph
from rwd2.graph.arrays import WORD_VERTICES
from rwd2.graph.plain import Graph
from rwd2.width.decomposition import Bounds, RankDecomposition

__all__ = [
    "DEFAULT_TIME_LIMIT",
    "Bounds",
    "Deadline",
    "bounds_of",
    "certified",
    "rank_decomposition",
    "rank_width",
]


def rank_width(g: GraphLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> int:
    """Return the rank-width of `g`.

    A *rank-decomposition* is a tree with the vertices as its leaves and all other nodes of degree three. Each
    of its edges cuts the vertices in two, and its *width* is the largest `cut_rank` of those cuts. The
    *rank-width* is the least width of any decomposition. Width k on n vertices costs about C(n, k) steps.

    Raises UnfinishedError, with the bounds found, at the time limit (in seconds, or None for none) or past
    the size that exact search can take. `rank_decomposition` returns such bounds instead.

    >>> rank_width("Dhc")  # the 5-cycle
    2
    >>> rank_width([[0, 1], [1, 0]])
    1
    """
    found = rank_decomposition(g, time_limit=time_limit)
    if not found.exact:
        raise UnfinishedError(
            f"A limit on time or size was reached with the rank-width in {found.lower}..{found.width}. "
            "rank_decomposition returns these bounds and the best decomposition."
        )
    return found.width


def rank_decomposition(g: GraphLike, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> RankDecomposition:
    """Return a rank-decomposition of `g`: one of least width if `exact` is set, else the best found in time.

    >>> tree = rank_decomposition({"a": ["b"], "b": ["a", "c"], "c": ["b", "d"], "d": ["c"]})
    >>> tree.width, tree.exact, len(tree.edges())
    (1, True, 5)
    >>> tree.side(4)  # the leaves below the first inner node
    ['c', 'd']
    """
    from rwd2.width.solver import decompose

    return decompose(as_graph(g), time_limit)


def bounds_of(batch: Batch, time_limit: float | None, at_most: int | None) -> Iterator[list[Bounds]]:
    """Yield the bounds of each graph in order, in runs."""
    from rwd2.width import stream

    return stream.bounds_of(batch, time_limit, at_most)


def certified(graph: Graph, pivot: bool, time_limit: float | None, at_most: int | None) -> dict[str, Any]:
    """Find the rank-width, or bounds on it, and return the certificate."""
    from rwd2.certificates.write_width import width_certificate
    from rwd2.width.solver import decompose, load_kernels

    load_kernels()
    deadline = Deadline(time_limit)
    found = decompose(graph, deadline.share(1 if len(graph) <= WORD_VERTICES else 0.8).seconds, at_most)
    return width_certificate(found, pivot, deadline, at_most)
