import random

import networkx as nx
import numpy as np
import pytest

from rwd2 import deadline
from rwd2.audit import recurrences
from rwd2.errors import InputError
from rwd2.graph.plain import Graph
from rwd2.width import bound, exact, piece, windows
from rwd2.width.small import capped_width
from rwd2.width.solver import decompose
from tests import oracles
from tests.narrow_graphs import assert_decomposes, of_width_at_most, perturbed, union
from tests.oracles import all_graphs, from_networkx, random_graph, rows_of, scrambled


def solved(graph, **options):
    found = decompose(graph, **options)
    assert_decomposes(found)
    return found


def assert_honest(found):
    """The lower bound holds by the recurrence, which shares nothing with the solver."""
    assert found.lower == 0 or not recurrences.has_rank_width_at_most(rows_of(found.graph), found.lower - 1)


def nearly_narrow(seed):
    rng = random.Random(seed)
    if seed % 4 == 0:
        return random_graph(rng, 17, 0.18)
    return perturbed(rng, of_width_at_most(rng, rng.randrange(14, 20), rng.choice([2, 3, 3])), seed % 3)


@pytest.mark.parametrize("order", range(8))
def test_every_small_graph(order):
    for graph in all_graphs(order):
        found = solved(graph)
        assert found.exact
        assert found.width == capped_width(np.array(graph.rows, np.int64))
        assert found.width == 0 or not oracles.has_rank_width_at_most(graph, found.width - 1)


def test_agrees_with_the_recurrence_where_titanic_sets_are_joined():
    widths = set()
    for seed in range(150):
        found = solved(nearly_narrow(seed))
        assert found.exact
        assert_honest(found)
        widths.add(found.width)
    assert widths >= {2, 3, 4}


def test_the_methods_for_large_graphs_are_honest_on_small_ones(monkeypatch):
    for module in (piece, windows, bound):
        monkeypatch.setattr(module, "WORD_VERTICES", 13)
    monkeypatch.setattr(windows, "_WINDOW", 9)
    monkeypatch.setattr(bound, "CHEAP", 0)
    results = [solved(nearly_narrow(seed), improve=False) for seed in range(50)]
    for found in results:
        assert_honest(found)
    assert {found.exact for found in results} == {True, False}


@pytest.mark.parametrize(
    ("graph", "width"),
    [
        (nx.petersen_graph(), 3),
        (nx.grid_2d_graph(5, 5), 4),
        (nx.grid_2d_graph(6, 6), 5),
        (nx.complete_graph(100), 1),
        (nx.complete_bipartite_graph(40, 50), 1),
        (nx.balanced_tree(3, 5), 1),
        (nx.empty_graph(70), 0),
        (nx.cycle_graph(300), 2),
        (nx.ladder_graph(100), 2),
        (nx.wheel_graph(90), 3),
        (nx.grid_2d_graph(4, 40), 4),
    ],
)
def test_known_families(graph, width):
    found = solved(from_networkx(graph))
    assert (found.lower, found.width) == (width, width)


@pytest.mark.parametrize(("order", "k"), [(60, 2), (40, 3), (62, 3), (63, 3), (50, 4), (150, 2), (120, 3)])
def test_finds_a_hidden_tree(order, k):
    found = solved(of_width_at_most(random.Random(order), order, k))
    assert (found.lower, found.width) == (k, k)


def test_components_are_solved_apart():
    rng = random.Random(0)
    parts = [random_graph(rng, 18) for _ in range(5)] + [Graph.cycle(70), Graph.from_rows([0])]
    found = solved(union(*parts))
    assert found.exact
    assert found.width == max(decompose(part).width for part in parts)


def test_width_is_the_same_throughout_a_local_class():
    rng = random.Random(1)
    for _ in range(10):
        graph = random_graph(rng, 26, 0.15)
        assert solved(graph).width == solved(scrambled(rng, graph)).width


@pytest.mark.parametrize("at_most", range(7))
def test_at_most_settles_its_question(at_most):
    found = solved(from_networkx(nx.grid_2d_graph(5, 5)), at_most=at_most)
    assert found.width <= at_most if at_most >= 4 else found.lower > at_most


@pytest.mark.parametrize(("graph", "width"), [(nx.grid_2d_graph(5, 5), 4), (nx.grid_2d_graph(3, 25), 3)])
def test_the_bounds_hold_wherever_time_runs_out(monkeypatch, graph, width):
    graph = from_networkx(nx.disjoint_union(graph, nx.path_graph(4)))
    decompose(graph)
    ticks = iter(range(10**9))
    monkeypatch.setattr(deadline, "monotonic", lambda: next(ticks))
    results = [
        solved(graph, time_limit=limit) for limit in [0.5, *range(1, 30, 2), *range(30, 3000, 290), None]
    ]
    assert all(found.lower <= width <= found.width for found in results)
    assert not results[0].exact
    assert results[-1].exact


def test_the_memory_limit_leaves_bounds(monkeypatch):
    monkeypatch.setattr(exact, "MAX_SETS", 20)
    found = solved(from_networkx(nx.grid_2d_graph(5, 5)), improve=False)
    assert found.lower < 4 <= found.width
    assert found.limit == "memory"


@pytest.mark.parametrize("limit", [0, -1, float("nan"), "5"])
def test_refuses_a_senseless_time_limit(limit):
    with pytest.raises(InputError, match="positive number"):
        decompose(Graph.cycle(5), limit)


def test_the_unrooted_tree_is_cubic():
    graph = Graph.from_rows(Graph.cycle(7).rows, "abcdefg")
    found = decompose(graph)
    tree = nx.Graph((edge.child, edge.parent) for edge in found.edges())
    assert nx.is_tree(tree)
    assert [tree.degree(node) for node in sorted(tree)] == [1] * 7 + [3] * 5
    for edge in found.edges():
        assert edge.rank == graph.cut_rank(sum(1 << graph.labels.index(v) for v in found.side(edge.child)))
