import random

import networkx as nx
import numpy as np
import pytest

from rwd2.graph import bitmask
from rwd2.graph.arrays import X, Y, Z
from rwd2.graph.connectivity import is_connected, is_prime
from rwd2.graph.plain import Graph
from tests import oracles
from tests.oracles import all_graphs, random_graph, rows_of


def graphs(seed, orders):
    rng = random.Random(seed)
    return [random_graph(rng, order, rng.uniform(0.1, 0.7)) for order in orders for _ in range(20)]


def test_cut_rank_counts_the_sums_of_rows():
    rng = random.Random(1)
    for graph in graphs(1, [1, 5, 9]):
        side = rng.getrandbits(len(graph))
        sums = {0}
        for v in range(len(graph)):
            if (side >> v) & 1:
                sums |= {total ^ (graph.rows[v] & ~side) for total in sums}
        assert 2 ** bitmask.cut_rank(rows_of(graph), side) == 2 ** graph.cut_rank(side) == len(sums)


def test_a_pivot_toggles_between_three_sets_and_swaps_the_ends():
    for graph in graphs(2, [8]):
        for v, w in graph.edges():
            kind = [((row >> v) & 1, (row >> w) & 1) for row in graph.rows]
            others = [u for u in range(8) if u not in (v, w) and any(kind[u])]
            toggled = {(a, b) for a in others for b in others if a < b and kind[a] != kind[b]}
            swap = {v: w, w: v}
            edges = [(swap.get(a, a), swap.get(b, b)) for a, b in set(graph.edges()) ^ toggled]
            rows = rows_of(graph)
            bitmask.pivot(rows, v, w)
            assert Graph.from_rows(rows) == graph.pivot(v, w) == Graph.from_edges(8, edges)


def test_reductions_equal_the_plain_ones():
    for graph in graphs(3, [1, 2, 6, 20]) + graphs(3, [62])[:1]:
        out = np.empty(len(graph), np.int64)
        for v in range(len(graph)):
            for symbol, expected in zip((X, Z, Y), graph.reductions(v), strict=True):
                bitmask.reduce(rows_of(graph), v, symbol, out)
                assert tuple(out[:-1]) == expected.rows


@pytest.mark.parametrize("order", range(1, 11))
def test_primeness_and_connectedness_equal_their_definitions(order):
    for graph in all_graphs(order) if order <= 7 else graphs(order, [order] * 3):
        assert is_prime(rows_of(graph)) == oracles.is_prime(graph)
        assert is_connected(rows_of(graph)) == (len(graph.components()) == 1)


def test_components_and_bipartiteness_equal_those_of_networkx():
    for graph in nx.graph_atlas_g()[:209]:
        ours = oracles.from_networkx(graph)
        assert ours.components() == [sum(1 << v for v in part) for part in nx.connected_components(graph)]
        assert ours.is_bipartite() == nx.is_bipartite(graph)
