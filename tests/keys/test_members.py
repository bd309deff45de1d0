import random

import networkx as nx
import numpy as np
import pynauty
import pytest

from rwd2.errors import LimitError
from rwd2.graph.plain import Graph, members
from rwd2.keys.canonical import canonical_form
from rwd2.keys.members import MAX_CENSUS_VERTICES, census
from tests.oracles import all_graphs, from_networkx, random_graph, rows_of


def for_nauty(graph):
    return pynauty.Graph(len(graph), adjacency_dict=dict(enumerate(list(members(row)) for row in graph.rows)))


def certificate(graph):
    return pynauty.certificate(for_nauty(graph))


def automorphisms(graph):
    _, mantissa, exponent, _, _ = pynauty.autgrp(for_nauty(graph))
    return round(mantissa * 10**exponent)


def walk(graph, pivot):
    """One graph of each isomorphism type in the class, by certificate."""
    found, waiting = {certificate(graph): graph}, [graph]
    for graph in waiting:
        moves = (
            [graph.pivot(*e) for e in graph.edges()]
            if pivot
            else map(graph.local_complement, range(len(graph)))
        )
        waiting += [other for other in moves if found.setdefault(certificate(other), other) is other]
    return found


def census_of(graph, pivot=False):
    form = canonical_form(graph, pivot)
    return census(rows_of(graph), form.generators, form.group_order, pivot)


def merit(graph):
    return len(graph.edges()), -automorphisms(graph), sum(row.bit_count() ** 2 for row in graph.rows)


def check(graph, pivot, walked):
    found = census_of(graph, pivot)
    best = Graph.from_rows(found.best)
    assert found.graphs == len(walked)
    assert found.bipartite == any(other.is_bipartite() for other in walked.values())
    assert certificate(best) in walked
    assert merit(best) == min(map(merit, walked.values()))
    assert (found.edges, -found.automorphisms) == merit(best)[:2]


@pytest.mark.parametrize("pivot", [False, True])
def test_every_small_graph_agrees_with_an_orbit_walk(pivot):
    classes = {}
    for graph in (graph for order in range(1, 7) for graph in all_graphs(order)):
        if (len(graph), certificate(graph)) not in classes:
            walked = walk(graph, pivot)
            classes |= {(len(graph), member): walked for member in walked}
        check(graph, pivot, classes[len(graph), certificate(graph)])


@pytest.mark.parametrize(("pivot", "orders"), [(False, [7, 7, 7, 8, 8]), (True, [7, 8, 8, 9, 9, 10, 11])])
def test_random_graphs_agree_with_an_orbit_walk(pivot, orders):
    rng = random.Random(7)
    for order in orders:
        graph = random_graph(rng, order, 0.4)
        check(graph, pivot, walk(graph, pivot))


@pytest.mark.parametrize("pivot", [False, True])
@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.wheel_graph(8), nx.star_graph(11)])
def test_symmetric_graphs_agree_with_an_orbit_walk(graph, pivot):
    check(from_networkx(graph), pivot, walk(from_networkx(graph), pivot))


def test_the_choice_does_not_depend_on_the_generators():
    graph = from_networkx(nx.petersen_graph())
    form = canonical_form(graph)
    others = [tuple(g[s] for s in form.generators[0]) for g in form.generators[1:]] + [form.generators[0]]
    assert census(rows_of(graph), others, form.group_order).best.tolist() == census_of(graph).best.tolist()


def test_the_largest_order_works_and_the_next_is_refused():
    found = census_of(from_networkx(nx.star_graph(MAX_CENSUS_VERTICES - 1)), pivot=True)
    assert (found.graphs, found.edges, found.bipartite) == (1, MAX_CENSUS_VERTICES - 1, True)
    with pytest.raises(LimitError, match="at most 20 vertices"):
        census(np.zeros(MAX_CENSUS_VERTICES + 1, np.int64), [], 1)
