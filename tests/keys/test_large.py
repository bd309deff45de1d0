import random
from math import factorial

import networkx as nx
import pytest

from rwd2 import (
    Graph,
    LimitError,
    UnfinishedError,
    automorphisms,
    equivalent,
    local_key,
    pivot_key,
    read_graphs,
)
from rwd2.deadline import Deadline
from rwd2.graph.gf2 import Span
from rwd2.keys.canonical import canonical_form
from rwd2.keys.large import search
from rwd2.keys.large.forms import connected_form
from rwd2.keys.large.light_words import SHIFT, light_words
from tests.narrow_graphs import assert_replays, of_width_at_most
from tests.oracles import all_graphs, from_graph6, from_networkx, random_graph, scrambled
from tests.states.simulator import DATA

both_relations = pytest.mark.parametrize("pivot", [False, True])


def words_by_weight(graph):
    return [
        sorted(words)
        for words, _ in light_words([(r, 1 << v) for v, r in enumerate(graph.rows)], Deadline(None))
    ]


def test_light_words_are_those_of_a_full_list():
    rng = random.Random(1)
    for order in [1, 2, 5, 9, 12, 13, 14]:
        for graph in random_graph(rng, order), random_graph(rng, order, 0.2), of_width_at_most(rng, order, 1):
            words = [0]
            for v, row in enumerate(graph.rows):
                words += [word ^ (1 << v) ^ (row << SHIFT) for word in words]
            weights = [((word | (word >> SHIFT)) % (1 << SHIFT)).bit_count() for word in words]
            span = Span()
            for weight, found in enumerate(words_by_weight(graph), 1):
                these = (word for word, w in zip(words, weights, strict=True) if w == weight)
                assert found == sorted(filter(span.reduced, these))
                span = Span([*span.basis.values(), *found])
            assert len(span) == order


def test_light_words_past_one_mask_and_past_the_tables():
    ring = Graph.cycle(100)
    assert words_by_weight(ring) == [
        [],
        [],
        sorted((1 << v) | (row << SHIFT) for v, row in enumerate(ring.rows)),
    ]
    paley = from_networkx(nx.paley_graph(29).to_undirected())  # words of weight 11 take five blocks
    *lighter, words = words_by_weight(paley)
    assert lighter == [[]] * 10 and len(words) == len(words_by_weight(scrambled(random.Random(1), paley))[10])


@both_relations
def test_the_rules_for_large_graphs_agree_with_those_for_small(monkeypatch, pivot):
    rng, keys = random.Random(2), {}
    graphs = [graph for order in range(1, 7) for graph in all_graphs(order)]
    graphs += [of_width_at_most(rng, rng.randrange(7, 15), rng.choice([1, 2])) for _ in range(40)]
    monkeypatch.setattr(search, "_MAX_LEAVES", 2)
    for graph in (graph for graph in graphs if len(graph.components()) == 1):
        small = canonical_form(graph, pivot)
        for member in graph, scrambled(rng, graph, pivot):
            large = connected_form(member, pivot, Deadline(None))
            assert large.group_order == small.group_order
            assert keys.setdefault(small.key, large.key) == large.key
        assert canonical_form(large.graph, pivot).key == small.key


@both_relations
def test_generators_of_folded_graphs_generate_the_group(pivot):
    for graph in (graph for graph in all_graphs(5) + all_graphs(6)[:-1:7] if len(graph.components()) == 1):
        form = connected_form(graph, pivot, Deadline(None))
        elements = fresh = {tuple(range(3 * len(graph)))}
        while fresh:
            fresh = {tuple(g[s] for s in element) for element in fresh for g in form.generators} - elements
            elements |= fresh
        assert len(elements) == form.group_order


LARGE = {
    "random": lambda: random_graph(random.Random(3), 40),
    "surface": lambda: next(read_graphs(DATA / "surface-5.txt")),
    "ring": lambda: Graph.cycle(70),
    "tree": lambda: from_networkx(nx.balanced_tree(3, 3)),
    "pieces": lambda: from_networkx(nx.disjoint_union_all([nx.path_graph(n) for n in (26, 5, 26, 5, 1)])),
}


@both_relations
@pytest.mark.parametrize("name", LARGE)
def test_a_key_is_a_member_and_names_the_class(name, pivot):
    graph, key = LARGE[name](), pivot_key if pivot else local_key
    member = from_graph6(found := key(graph))
    assert key(scrambled(random.Random(4), graph, pivot)) == found
    assert_replays(equivalent(graph, member, pivot=pivot), graph, member, pivot)
    for generator in automorphisms(graph, pivot=pivot).generators:
        assert_replays(generator, graph, graph, pivot)


def test_orders_of_groups():
    assert automorphisms(from_networkx(nx.complete_graph(62))).order == factorial(62) * 2**61
    assert automorphisms(Graph.from_edges(30, [])).order == factorial(30) * 2**30
    assert automorphisms(Graph.cycle(70)).order == 140


def test_keys_are_stable():
    keys = local_key(LARGE["surface"]()), pivot_key(Graph.cycle(25)), local_key(LARGE["random"]())
    assert [key[:20] for key in keys] == [
        "X`?GOC?A`@?@Ac??_?D?",
        "X?Ag???iDO?C???_gOTO",
        "gaa{_AQRf_fQdgXbHcm_",
    ]


def test_limits():
    with pytest.raises(LimitError, match="129 vertices"):
        local_key(Graph.cycle(129))
    with pytest.raises(UnfinishedError):
        local_key(random_graph(random.Random(5), 100), time_limit=0.05)
