import random

import numpy as np
import pynauty
import pytest

from rwd2.errors import LimitError
from rwd2.graph.plain import Graph, members
from rwd2.keys.adaptive import paper_keys
from rwd2.keys.canonical import keys_and_orders
from rwd2.keys.nauty import first_of_each, reject_isomorphic
from tests.oracles import all_graphs, random_graph, scrambled


def array(graphs):
    return np.array([graph.rows for graph in graphs], np.int64)


def partition(labels):
    first = {}
    return [first.setdefault(label, i) for i, label in enumerate(labels)]


def certificate(graph):
    neighbours = {v: list(members(row)) for v, row in enumerate(graph.rows)}
    return pynauty.certificate(pynauty.Graph(len(graph), adjacency_dict=neighbours))


def walked_class(graph, pivot):
    seen, waiting = {certificate(graph)}, [graph]
    for graph in waiting:
        moves = (
            [graph.pivot(*e) for e in graph.edges()] if pivot else map(graph.local_complement, graph.labels)
        )
        for other in moves:
            if certificate(other) not in seen:
                seen.add(certificate(other))
                waiting.append(other)
    return frozenset(seen)


@pytest.mark.parametrize("pivot", [False, True])
@pytest.mark.parametrize("order", range(1, 7))
def test_keys_equal_orbit_walks(order, pivot):
    graphs = all_graphs(order)
    keys = paper_keys(array(graphs), pivot).keys
    assert partition(map(bytes, keys)) == partition(walked_class(graph, pivot) for graph in graphs)


@pytest.mark.parametrize("pivot", [False, True])
def test_classes_and_groups_equal_those_of_the_public_key(pivot):
    rng = random.Random(1)
    for order in range(7, 15):
        graphs = [Graph.cycle(order), *(random_graph(rng, order, rng.choice([0.3, 0.5])) for _ in range(25))]
        graphs = array([*graphs, *(scrambled(rng, graph, pivot) for graph in graphs)])
        keys, orders = paper_keys(graphs, pivot)
        public, public_orders = keys_and_orders(graphs, pivot)
        assert (keys[:26] == keys[26:]).all()
        assert partition(map(bytes, keys)) == partition(public.tolist())
        assert orders.tolist() == pytest.approx(public_orders.tolist(), rel=1e-12)


def test_the_cutoff_grows_until_the_generators_keep_the_whole_space():
    """The light words of a star let Z and Y change places at any one leaf. Only weight n forbids it."""
    star = Graph.from_edges(8, [(0, v) for v in range(1, 8)])
    assert paper_keys(array([star])).group_orders[0] == 2**7 * 40320


def test_the_limit():
    with pytest.raises(LimitError, match="1 to 20 vertices, not 21"):
        paper_keys(array([Graph.cycle(21)]))


def test_direct_calls_of_nauty_reject_what_pynauty_rejects():
    rng = random.Random(2)
    for order in (1, 2, 5, 7, 16, 20):
        graphs = [random_graph(rng, order, rng.random()) for _ in range(150)]
        graphs += [Graph.from_rows(graph.induced(rng.sample(range(order), order)).rows) for graph in graphs]
        kept = reject_isomorphic(array(graphs))
        assert sorted(certificate(Graph.from_rows(rows)) for rows in kept) == sorted(
            set(map(certificate, graphs))
        )
        assert len(first_of_each(kept)) == len(kept)
