"""The two lists of Sang-il Oum's paper, for rank-width at most two. README.md in this folder credits them."""

from collections import Counter
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from rwd2.graph.encoding import order_of


class PublishedGraph(NamedTuple):
    """One obstruction, as the paper gives it."""

    name: str
    graph6: str


def _lines(name: str) -> list[str]:
    return files("rwd2.published").joinpath(name).read_text(encoding="ascii").splitlines()


@cache
def excluded_vertex_minors() -> tuple[PublishedGraph, ...]:
    """Return the 25 excluded vertex-minors for rank-width at most two, under the paper's names."""
    records = [line.split("\t") for line in _lines("excluded-vertex-minors.tsv")[1:]]
    return tuple(PublishedGraph(name, graph6) for name, _, _, graph6 in records)


@cache
def excluded_pivot_minors() -> tuple[PublishedGraph, ...]:
    """Return the 609 excluded pivot-minors for rank-width at most two.

    The paper does not name them. Here `P_9,4` is the fourth graph on nine vertices in the published list.
    """
    seen: Counter[int] = Counter()
    named = []
    for graph6 in _lines("excluded-pivot-minors.g6"):
        order = order_of(graph6)
        seen[order] += 1
        named.append(PublishedGraph(f"P_{order},{seen[order]}", graph6))
    return tuple(named)
