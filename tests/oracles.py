"""Slow, obviously right mathematics, and graphs to try it on."""

from functools import cache
from itertools import combinations

import networkx as nx
import numpy as np

from rwd2.graph.plain import Graph, members


def rows_of(graph):
    return np.array(graph.rows, np.int64)


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Graph.from_edges(len(graph), graph.edges)


def from_graph6(text):
    return from_networkx(nx.from_graph6_bytes(text.encode() if isinstance(text, str) else bytes(text)))


@cache
def all_graphs(order):
    """Every graph on `order` ≤ 7 vertices, up to isomorphism."""
    return [from_networkx(graph) for graph in nx.graph_atlas_g() if len(graph) == order]


def random_graph(rng, order, density=0.5):
    return Graph.from_edges(order, [pair for pair in combinations(range(order), 2) if rng.random() < density])


def extended(graph, neighbours):
    """The graph with a new last vertex joined to the set `neighbours`."""
    return Graph.from_edges(len(graph) + 1, graph.edges() + [(v, len(graph)) for v in members(neighbours)])


def scrambled(rng, graph, pivot=False):
    """A random member of the graph's local or pivot class, relabelled at random."""
    for _ in range(3 * len(graph)):
        if not pivot:
            graph = graph.local_complement(rng.randrange(len(graph)))
        elif edges := graph.edges():
            graph = graph.pivot(*rng.choice(edges))
    return Graph.from_rows(graph.induced(rng.sample(range(len(graph)), len(graph))).rows)


def subsets(mask):
    """The subsets of `mask`, without the empty one and `mask` itself."""
    part = (mask - 1) & mask
    while part:
        yield part
        part = (part - 1) & mask


def has_rank_width_at_most(graph, k):
    """The subset recurrence."""

    @cache
    def branched(side):
        if graph.cut_rank(side) > k:
            return False
        return side.bit_count() <= 1 or any(branched(a) and branched(side ^ a) for a in subsets(side))

    return branched((1 << len(graph)) - 1)


def is_prime(graph):
    n = len(graph)
    splits = (side for side in range(1 << n) if 2 <= side.bit_count() <= n - 2 and graph.cut_rank(side) <= 1)
    return len(graph.components()) == 1 and not any(splits)
