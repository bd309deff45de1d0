import random
from functools import cache
from itertools import permutations, product
from math import factorial

import networkx as nx
import numpy as np
import pytest

from rwd2.errors import LimitError
from rwd2.graph.gf2 import Span
from rwd2.graph.plain import Graph
from rwd2.keys.canonical import canonical_form, key_fingerprint, keys_and_orders, keys_of
from rwd2.keys.pivot_classes import count_pivot_classes, pivot_classes
from rwd2.keys.scheme import KEY_FINGERPRINT, MAX_KEY_VERTICES
from tests.oracles import all_graphs, from_graph6, from_networkx, random_graph, rows_of, scrambled

BOTH = pytest.mark.parametrize("pivot", [False, True], ids=["local", "pivot"])


@cache
def walked_classes(order, pivot):
    """The labelled graphs on `order` vertices, by walking orbits under moves and swaps of two labels."""
    swaps = [[*range(v), v + 1, v, *range(v + 2, order)] for v in range(order - 1)]
    classes, seen = [], set()
    for start in all_graphs(order):
        orbit = [] if start.rows in seen else [start]
        seen.add(start.rows)
        for graph in orbit:
            if pivot:  # labels move, so moves at one vertex reach everything
                moved = [graph.pivot(0, 1)] if order > 1 and graph.rows[0] & 2 else []
            else:
                moved = [graph.local_complement(0)] if order else []
            for other in moved + [graph.induced(swap) for swap in swaps]:
                if other.rows not in seen:
                    seen.add(other.rows)
                    orbit.append(other)
        classes += [[graph.rows for graph in orbit]] if orbit else []
    return classes


def maps_system(permutation, graph, other):
    """Whether a permutation of the symbols maps the isotropic system of `graph` onto that of `other`."""

    def generators(g, moved):
        for v, row in enumerate(g.rows):
            symbols = [moved[3 * v]] + [moved[3 * w + 1] for w in range(len(g)) if (row >> w) & 1]
            yield sum((s % 3 + 1) << (2 * (s // 3)) for s in symbols)

    whole_vertices = all(permutation[s] // 3 == permutation[s - s % 3] // 3 for s in range(len(permutation)))
    both = [*generators(graph, permutation), *generators(other, range(3 * len(other)))]
    return (
        whole_vertices
        and sorted(permutation) == list(range(3 * len(graph)))
        and len(Span(both)) == len(graph)
    )


@BOTH
@pytest.mark.parametrize("order", range(7))
def test_keys_equal_orbit_walks_on_every_labelled_graph(order, pivot):
    classes = walked_classes(order, pivot)
    assert sum(map(len, classes)) == 2 ** (order * (order - 1) // 2)
    for orbit in classes:
        (key,) = set(keys_of(np.array(orbit, np.int64), pivot))
        assert from_graph6(key).rows in orbit


@pytest.mark.parametrize("order", range(1, 7))
def test_splitting_gives_each_pivot_class_once(order):
    pivot_class = {rows: i for i, orbit in enumerate(walked_classes(order, True)) for rows in orbit}
    for orbit in walked_classes(order, False):
        rows = np.array(orbit[-1])
        expected = sorted({pivot_class[member] for member in orbit})
        assert sorted(pivot_class[tuple(graph)] for graph in pivot_classes(rows)) == expected
        assert count_pivot_classes(rows[None]).tolist() == [len(expected)]


@BOTH
def test_group_orders_equal_a_count_of_all_symbol_permutations(pivot):
    renamings = [(0, 1, 2), (1, 0, 2)] if pivot else list(permutations(range(3)))
    for graph in all_graphs(3) + (all_graphs(4) if pivot else [Graph.cycle(4)]):
        count = sum(
            maps_system(
                [3 * v + p for v, names in zip(places, choice, strict=True) for p in names], graph, graph
            )
            for places in permutations(range(len(graph)))
            for choice in product(renamings, repeat=len(graph))
        )
        assert canonical_form(graph, pivot).group_order == count
        assert keys_and_orders(rows_of(graph)[None], pivot)[1].tolist() == [count]


@pytest.mark.parametrize("order", range(1, 8))
def test_group_orders_satisfy_the_mass_formula(order):
    """The isotropic systems on n labelled vertices number (2 + 1)(4 + 1) ... (2^n + 1)."""
    keys, orders = keys_and_orders(np.array([graph.rows for graph in all_graphs(order)]))
    systems = sum(
        factorial(order) * 6**order // group for group in dict(zip(keys, orders, strict=True)).values()
    )
    assert systems == np.prod([2**i + 1 for i in range(1, order + 1)])


SYMMETRIC = {
    "edgeless": nx.empty_graph(20),
    "complete": nx.complete_graph(20),
    "star": nx.star_graph(19),
    "cycle": nx.cycle_graph(MAX_KEY_VERTICES),
    "four 5-cycles": nx.disjoint_union_all([nx.cycle_graph(5)] * 4),
    "two Petersen graphs": nx.disjoint_union_all([nx.petersen_graph()] * 2),
    "matching": nx.disjoint_union_all([nx.path_graph(2)] * 10),
    "Paley 17": nx.paley_graph(17).to_undirected(),
    "K10,10": nx.complete_bipartite_graph(10, 10),
    "dodecahedron": nx.dodecahedral_graph(),
    "few light words": nx.circulant_graph(20, [4, 5, 8, 10]),
    "twins": nx.lexicographic_product(nx.cycle_graph(5), nx.empty_graph(4)),
}


def check_form(graph, pivot, rng):
    form = canonical_form(graph, pivot)
    assert from_graph6(form.key) == form.graph
    assert maps_system(form.symbols, graph, form.graph)
    assert all(maps_system(generator, graph, graph) for generator in form.generators)
    if pivot:
        assert all(s % 3 == 2 for moved in (form.symbols, *form.generators) for s in moved[2::3])
    for other in (scrambled(rng, graph, pivot), form.graph):
        other_form = canonical_form(other, pivot)
        assert (other_form.key, other_form.group_order) == (form.key, form.group_order)


@BOTH
@pytest.mark.parametrize("name", SYMMETRIC)
def test_symmetric_graphs_keep_their_keys_when_scrambled(name, pivot):
    check_form(from_networkx(SYMMETRIC[name]), pivot, random.Random(name))


@BOTH
def test_random_graphs_keep_their_keys_when_scrambled(pivot):
    rng = random.Random(1)
    for order in range(7, MAX_KEY_VERTICES + 1):
        for density in (0.08, 0.15, 0.3, 0.5, 0.9):
            check_form(random_graph(rng, order, density), pivot, rng)


def test_known_group_orders():
    assert canonical_form(Graph.cycle(5)).group_order == 120
    assert canonical_form(from_networkx(SYMMETRIC["edgeless"])).group_order == factorial(20) * 2**20
    assert canonical_form(from_networkx(SYMMETRIC["star"])).group_order == factorial(20) * 2**19
    assert canonical_form(from_networkx(SYMMETRIC["four 5-cycles"])).group_order == 120**4 * 24
    with pytest.raises(LimitError):
        keys_and_orders(np.zeros((1, 20), np.int64))


def test_a_graph_past_the_limit_is_refused():
    with pytest.raises(LimitError, match=r"100 vertices.*24"):
        canonical_form(Graph.cycle(100))


# People store and cite keys. If one of these changes, the change is wrong.
GOLDEN = {
    "star": ("S??????~w?_A?C?C?A??_?C??O??_??_?", "S?????????^~?@?@??_?G?@??C??G??G?"),
    "cycle": (
        "W@O?GC?@s?PC_H???gD?OC?Cc??MAC?O??OA??Oa???h???",
        "WB???O_A???`O??KOOO?@?_cAACCC_?P?@O??@??G??`_??",
    ),
    "Paley 17": ("P@H{AMc~cIm[|_qJcgd?E`O_", "Po@}T}E?oISV^\\_Oqug\\z`pG"),
    "K10,10": ("SFC?g_O?__?O?_C??O?C??_?A??_??C??", "SkaCAA?_C?G?O?_?G?C??O?@??A??A???"),
    "few light words": ("SZ@rz[jG?VPT@i~UmoAm@FCO_FG?EQkH_", "SLABVLfCwSdAa_oCPGCA_Ag@GO@@_A@_?"),
    "twins": ("S?{O`sAG@s@??_G?A??C?M_?O?@??@s??", "ShGa@@c@BGK_@J??__BGCO???A?G???C?"),
}


def test_keys_never_change():
    assert key_fingerprint() == KEY_FINGERPRINT == "f895e4d44c51b2b5"
    for name, keys in GOLDEN.items():
        graph = from_networkx(SYMMETRIC[name])
        assert (canonical_form(graph).key, canonical_form(graph, pivot=True).key) == keys
