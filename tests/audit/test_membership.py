import random
from itertools import permutations

import numpy as np
import pytest

from rwd2.audit.chain import count_parents
from rwd2.audit.chords import is_circle_graph
from rwd2.audit.definitions import (
    extensions,
    is_on_chain,
    neighbourhoods_on_chain,
    reduced_neighbourhoods,
    reduction,
)
from rwd2.audit.recurrences import extensions_within, has_linear_rank_width_at_most, has_rank_width_at_most
from rwd2.graph.plain import Graph
from tests import oracles
from tests.oracles import all_graphs, extended, random_graph, rows_of, scrambled


def seeded(count, orders):
    rng = random.Random(count)
    return [random_graph(rng, rng.choice(orders), rng.choice([0.2, 0.35, 0.5])) for _ in range(count)]


@pytest.mark.parametrize("k", range(4))
def test_the_subset_recurrence_equals_the_plain_one(k):
    for graph in [*all_graphs(0), *all_graphs(1), *all_graphs(2), *all_graphs(6), *seeded(60, [8, 9, 10])]:
        assert has_rank_width_at_most(rows_of(graph), k) == oracles.has_rank_width_at_most(graph, k)


def test_the_prefix_recurrence_equals_the_best_of_all_orders():
    for graph in [*all_graphs(1), *all_graphs(2), *all_graphs(5), *all_graphs(6)]:
        ranks = [graph.cut_rank(side) for side in range(1 << len(graph))]
        orders = np.array(list(permutations(range(len(graph)))))
        width = np.array(ranks)[np.cumsum(1 << orders, axis=1)].max(axis=1).min()
        assert [has_linear_rank_width_at_most(rows_of(graph), k) for k in range(3)] == [
            width <= k for k in range(3)
        ]


@pytest.mark.parametrize("linear", [False, True])
def test_all_extensions_at_once_equal_one_at_a_time(linear):
    one = has_linear_rank_width_at_most if linear else has_rank_width_at_most
    mixed = set()
    for graph in [
        *all_graphs(1),
        *all_graphs(3),
        *seeded(40, range(4, 10)),
        random_graph(random.Random(1), 11),
    ]:
        children = extensions(rows_of(graph), np.arange(1 << len(graph)))
        for k in range(4):
            answers = extensions_within(rows_of(graph), np.arange(len(children)), k, linear).tolist()
            assert answers == [one(child, k) for child in children]
            mixed |= {k} if len(set(answers)) == 2 else set()
    assert mixed == {0, 1, 2, 3}


def test_circle_graphs_have_their_published_counts():
    counts = [sum(is_circle_graph(rows_of(graph)) for graph in all_graphs(n)) for n in range(1, 8)]
    assert counts == [1, 2, 4, 11, 34, 154, 978]  # OEIS A156809


def test_chord_diagrams_are_circle_graphs_and_odd_wheels_are_not():
    rng = random.Random(1)
    for n in [*range(5, 16)] * 20:
        ends = rng.sample(range(2 * n), 2 * n)
        chords = [sorted(ends[2 * v : 2 * v + 2]) for v in range(n)]
        crossing = [
            (v, w) for v, (a, b) in enumerate(chords) for w, (c, d) in enumerate(chords) if a < c < b < d
        ]
        assert is_circle_graph(rows_of(Graph.from_edges(n, crossing)))
    for rim in (5, 7, 9):
        wheel = extended(Graph.cycle(rim), (1 << rim) - 1)
        assert not is_circle_graph(rows_of(scrambled(rng, extended(wheel, rng.randrange(1 << rim)))))


def test_the_definitions_equal_the_plain_ones():
    for graph in seeded(40, [5, 6, 7]):
        rows, everything = rows_of(graph), np.arange(1 << len(graph))
        children = extensions(rows, everything)
        assert children.tolist() == [list(extended(graph, int(N)).rows) for N in everything]
        assert is_on_chain(rows, "prime") == oracles.is_prime(graph)
        assert is_on_chain(rows, "connected") == (len(graph.components()) == 1)
        for chain in ("prime", "connected"):
            if is_on_chain(rows, chain):
                expected = [N for N in everything if is_on_chain(children[N], chain)]
                assert neighbourhoods_on_chain(rows, chain).tolist() == expected
        for v in range(len(graph)):
            for symbol, reduced in enumerate(graph.reductions(v)):
                assert tuple(reduction(rows, v, symbol)) == reduced.rows
                images = reduced_neighbourhoods(rows, v, symbol, everything)
                mapped = extensions(rows_of(reduced), images)
                assert mapped.tolist() == [reduction(child, v, symbol).tolist() for child in children]


@pytest.mark.parametrize("chain", ["prime", "connected"])
def test_the_count_of_parents_equals_trying_every_cut(chain):
    for graph in [*all_graphs(2), *all_graphs(5), *all_graphs(6), *seeded(80, range(7, 13)), Graph.cycle(19)]:
        rows = rows_of(graph)
        reductions = (reduction(rows, v, symbol) for v in graph.labels for symbol in range(3))
        expected = sum(is_on_chain(each, chain) for each in reductions) if is_on_chain(rows, chain) else -1
        assert count_parents(rows[None], chain) == [expected]
